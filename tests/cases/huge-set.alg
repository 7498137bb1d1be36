algorithm huge-set
entry { var s = {}; loop { s := {s, (s, s)} } }
exit { }
