# Giakkoupis and Woelfel's randomized lock: O(1) amortized RMRs without caches, in expectation.
algorithm giakkoupis-woelfel

param PRINTED: nothing | line_16 | line_23 | line_32 | all = nothing  # Which faults to put back.

const ELL = floor_log2(N) + 1
const NOBODY = (nil, nil)

type Leader = (0..N-1, 0..)
type Status = (seq: 0.., str: want | done | Leader)
type Request = (seq: 0.., stat: trying | waiting | promoted | done)

shared A[0..N-1]: Status = (0, done)
shared B[0..1][q in 0..N-1][0..N-1]: Request = (0, done) at q
shared R[0..1][1..ELL]: Leader = (0, 0)
shared S[0..1]: Leader | (nil, nil) = NOBODY
shared Bit[0..1]: 0..1 = 0
import ya-tree(N = 4) as L

private c = 0
private d = 0
private w = nil
private alpha = 0
private bit = 0

function as_printed(line) { return PRINTED == line or PRINTED == all }

procedure promote() {
  35: for r in 0..N-1 {
  36:   d := B[alpha][p][r].seq
  37:   await B[alpha][p][r] != (d, trying)
  38:   if B[alpha][p][r] == (d, waiting) {
  39:     B[alpha][r][p] := (d, promoted)
          fence
  40:     await B[alpha][p][r] != (d, waiting)
        }
      }
}

# The cell may still hold what r wrote there when it promoted p, with a number of p's.
procedure await_joining(r, seq) {
      loop {
  16:   var request = B[alpha][p][r]
        if request.seq >= seq and (as_printed(line_16) or request.stat != promoted) {
          assert request.stat != promoted  # Claim 3
          return
        }
      }
}

entry {
  1:  loop {
  2:    c := A[p].seq + 1
        A[p] := (c, want)
  3:    alpha := if flip() then 1 else 0
        var lambda = 1
  4:    while lambda < ELL and flip() { lambda := lambda + 1 }
  5:    R[alpha][lambda] := (p, c)
  6:    (w, d) := cas(S[alpha], NOBODY, (p, c))
  7:    if w == nil {
  8:      bit := Bit[alpha]
  9:      L.entry(2 * alpha + bit)
  10:     var found = {}
  11:     for j in 1..ELL {
  12:       var (r, seq) = R[alpha][j]
  13:       if not A[r] in {(seq, want), (seq, (p, c))} { break }
  14:       found := found + {(r, seq)}
          }
  15:     for other in found - {(p, c)} {
            var (r, seq) = other
            await_joining(r, seq)
          }
  17:     promote()
  18:     A[p] := (c, done)
          fence
  19:     promote()
  20:     return
        }
  22:   A[p] := (c, (w, d))
        fence
  23:   (w, d) := S[alpha]
        if w == nil and not as_printed(line_23) { continue }  # The leader has just left.
  24:   B[alpha][w][p] := (c, trying)
        fence
  25:   if A[w] == (d, want) {
  26:     B[alpha][w][p] := (c, waiting)
          fence
  27:     await B[alpha][p][w] == (c, promoted)
  28:     return
        }
  29:   B[alpha][w][p] := (c, done)
        fence
      }
}

exit {
  30: if w == nil {
  31:   Bit[alpha] := 1 - bit
  32:   var old = cas(S[alpha], (p, if as_printed(line_32) then d else c), NOBODY)
        assert old == (p, if as_printed(line_32) then d else c)  # The reset succeeds.
  33:   L.exit(2 * alpha + bit)
      } else {
  34:   B[alpha][w][p] := (c, done)
        fence
      }
}

about {
  source = "Giakkoupis and Woelfel, Figure 1"
  properties = "exclusion,progress"
  memory = "atomic,tso,tso-coalescing"
  cost = "amortized dsm: 1"
  check = "-n 2 --passages 2 --max-values 4; -n 2 --passages 1 --max-values 5"
}
