# kim-t0 without its case for the root: it breaks exclusion.
algorithm kim-t0-rootless

import kim-t0(ROOT_CASE = false) as Lock

entry { Lock.entry() }
exit { Lock.exit() }

about {
  source = "Kim, section 8.3.1, footnote 1"
  finding = "exclusion-violated"
  exposed_by = "check kim-t0-rootless -n 3 --property exclusion"
}
