# Burns's lock behind a door on which everybody knocks first, so a newcomer must be hidden.
algorithm knock-first
import burns as Inner
param KNOCKS = 1
shared Door[0..KNOCKS-1]: 0..N-1 = 0
entry {
  for d in 0..KNOCKS-1 { Door[d] := p }
  Inner.entry()
}
exit { Inner.exit() }
