# A barrier with local spinning, for one waiting process at a time. It starts open.
module barrier

param PHI: increment | store | cas2 = increment

import primitive(PHI = PHI, RANK = 2) as Primitive

shared B: Primitive.Vartype = 1
shared Waiter: process | nil = nil
shared Spin[q in process]: bool = false at q

function update(counter) {
  return if PHI == cas2 then cas2(B, 0, 1, 1, 2) else fetch_phi(B, Primitive.phi, Primitive.alpha(counter))
}

procedure wait() {
  Waiter := self
  Spin[self] := false
  if update(0) == Primitive.BOTTOM { await Spin[self] }
  B := Primitive.BOTTOM
  Waiter := nil
  fence
}

procedure signal() {
  if update(1) != Primitive.BOTTOM {
    Spin[Waiter] := true
    fence
  }
}

about { source = "Kim, section 8.3.1" }
