# Giakkoupis and Woelfel's lock as printed: the leader fails to reset S.
algorithm giakkoupis-woelfel-printed

type Faults = nothing | all
import giakkoupis-woelfel(PRINTED = all) as Lock

entry { Lock.entry() }
exit { Lock.exit() }

about {
  source = "Giakkoupis and Woelfel, Figure 1"
  finding = "algorithm-error"
  exposed_by = "check giakkoupis-woelfel-printed -n 2 --passages 1"
}
