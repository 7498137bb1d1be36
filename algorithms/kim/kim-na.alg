# Kim's nonatomic tree: O(log N) RMRs on safe registers.
#
# The figure leaves C and T to register constructions. Here T is a pair of Kessels's bits, as
# section 7.1 suggests; but atomic ones, since a process reads its rival's bit twice and must not get
# the new value before the old. C is a flag and the holder's place in its half of the subtree. A
# place that is read while it is written names some process of that half, which is no worse than
# the stale rival that the atomic lock must already bear.
algorithm kim-na

param FOOTNOTE_4 = false  # True takes statements 6 and 7 before 4 and 5.

const L = max(1, ceil_log2(N))
const M = 2^L

shared C[1..M-1][0..1]: bool = false
shared Who[1..M-1][0..1]: 0..M/2-1 = 0
import atomic-bit as T[1..M-1][0..1]
shared Q1[1..L][q in 0..M-1]: bool = false at q
shared Q2[1..L][q in 0..M-1]: bool = false at q
shared R1[1..L][q in 0..M-1]: bool = false at q
shared R2[1..L][q in 0..M-1]: bool = false at q

function node_at(h) { return (M + p) / 2^h }
function side_at(h) { return p / 2^(h-1) % 2 }

# "T is p": side 0 makes the bits equal and side 1 different.
function came_last(h) {
  var node = node_at(h)
  var side = side_at(h)
  return (T[node][side].written() == T[node][1 - side].read()) == (side == 0)
}

function rival_at(h) {
  var other = 1 - side_at(h)
  return p / 2^h * 2^h + other * 2^(h-1) + Who[node_at(h)][other] % 2^(h-1)
}

function toggle_r(h) {
  4:  var rtoggle = not R1[h][p]
  5:  R2[h][p] := rtoggle
      fence
      return rtoggle
}

entry {
  for h in 1..L {
        var node = node_at(h)
        var side = side_at(h)
    2:  Who[node][side] := p % 2^(h-1)
        C[node][side] := true
        fence
    3:  if not came_last(h) { T[node][side].change() }
        var rtoggle = not FOOTNOTE_4 and toggle_r(h)
    6:  var qtoggle = not Q1[h][p]
    7:  Q2[h][p] := qtoggle
        fence
        if FOOTNOTE_4 { rtoggle := toggle_r(h) }
    8:  if C[node][1 - side] {
          var rival = rival_at(h)
    9:    if came_last(h) {
    10:     var temp = Q2[h][rival]
    11:     Q1[h][rival] := temp
            fence
    12:     await Q1[h][p] == qtoggle or R1[h][p] == rtoggle
    14:     if came_last(h) {
    15:       await R1[h][p] == rtoggle
            }
          }
        }
  }
}

exit {
  for h in L downto 1 {
    17: C[node_at(h)][side_at(h)] := false
        fence
    18: if not came_last(h) {
          var rival = rival_at(h)
    19:   var temp = R2[h][rival]
    20:   R1[h][rival] := temp
          fence
        }
  }
}

about {
  source = "Kim, Figure 7.1(b)"
  properties = "exclusion,progress,starvation"
  memory = "atomic,tso,tso-coalescing,safe,regular,safe-overlap"
  cost = "dsm: log N [Table 1.1]; cc-wb: log N"
  check = "-n 3 --passages 1; -n 2; -n 2 --passages 2; -n 2 --passages 1"
}
