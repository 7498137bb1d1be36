# Under TSO this lock has two faults. The shorter one overflows Unseen, and needs a buffer of four
# writes. With shorter buffers only the other shows: Peterson's lock lacks its fence.
algorithm error-hides-missing-fence
passages 1
shared Here[0..1]: bool = false
shared Log[1..3]: bool = false
shared Unseen: 0..1 = 0
shared Flag[0..1]: bool = false
shared Turn: 0..1 = 0
entry {
  Here[p] := true
  if p == 0 {
    for i in 1..3 { Log[i] := true }
  } else {
    fence
  }
  if not Here[1 - p] { fetch_add(Unseen, 1) }
  Flag[p] := true
  Turn := p
  await not Flag[1 - p] or Turn != p
}
exit { Flag[p] := false }
