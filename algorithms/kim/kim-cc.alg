# Yang and Anderson's tree with two spin cells a node: linear space, for caches.
algorithm kim-cc

const L = max(1, ceil_log2(N))
const M = 2^L

shared T[1..M-1]: 0..N-1 = 0
shared C[1..M-1][0..1]: 0..N-1 | nil = nil
shared P[1..M-1][0..1]: 0..2 = 0

entry {
  for h in 1..L {
         var node = (M + p) / 2^h
         var side = (M + p) / 2^(h-1) % 2
    2:   C[node][side] := p
    3:   T[node] := p
    4:   P[node][side] := 0
         fence
    5:   var rival = C[node][1 - side]
    6:   if rival != nil and T[node] == p {
    7:     if P[node][1 - side] == 0 {
    8:       P[node][1 - side] := 1
             fence
           }
    9:     await P[node][side] >= 1
    10:    if T[node] == p {
    11:      await P[node][side] == 2
           }
         }
  }
}

exit {
  for h in L downto 1 {
         var node = (M + p) / 2^h
         var side = (M + p) / 2^(h-1) % 2
    13:  C[node][side] := nil
         fence
    14:  var rival = T[node]
         if rival != p {
    15:    P[node][1 - side] := 2
           fence
         }
  }
}

about {
  source = "Kim, Figure 3.2"
  properties = "exclusion,progress,starvation"
  memory = "atomic,tso,tso-coalescing"
  cost = "cc-wb: log N; dsm: unbounded; space: N"
  check = "-n 4 --passages 1; -n 3; -n 2"
}
