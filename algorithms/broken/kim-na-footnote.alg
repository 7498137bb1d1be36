# kim-na in the order of footnote 4: it can hang.
algorithm kim-na-footnote

import kim-na(FOOTNOTE_4 = true) as Lock

entry { Lock.entry() }
exit { Lock.exit() }

about {
  source = "Kim, section 7.1, footnote 4"
  finding = "no-progress"
  exposed_by = "check kim-na-footnote -n 2 --passages 3"
}
