# Choi's k-exclusion as printed: a process can wait although there is room.
algorithm choi-printed

param K: 1.. = 2
admits K

type Faults = nothing | all
import choi(K = K, PRINTED = all) as Lock

entry { Lock.entry() }
exit { Lock.exit() }

about {
  source = "Choi, sections 2.3 and 2.4"
  finding = "no-progress"
  exposed_by = "check choi-printed -n 3 --passages 1 --crashes 1"
}
