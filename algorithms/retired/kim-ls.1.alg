# The tree in linear space with local spinning: R says who waits at a node.
algorithm kim-ls

const L = max(1, ceil_log2(N))
const M = 2^L

shared T[1..M-1]: 0..N-1 = 0
shared C[1..M-1][0..1]: 0..N-1 | nil = nil
shared P[1..M-1][0..1]: 0..2 = 0
shared R[1..M-1][0..1]: 0..N-1 = 0  # It may be read before it is written; a stray signal is harmless.
shared S[q in 0..N-1]: bool = false at q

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
    8e:      P[node][1 - side] := 1
             fence
    8f:      rival := R[node][1 - side]
    8g:      S[rival] := true
             fence
           }
    9a:    R[node][side] := p
           fence
    9b:    while P[node][side] == 0 {
    9c:      await S[p]
    9d:      S[p] := false
             fence
           }
    10:    if T[node] == p {
    11a:     R[node][side] := p
             fence
    11b:     while P[node][side] <= 1 {
    11c:       await S[p]
    11d:       S[p] := false
               fence
             }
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
    15e:   P[node][1 - side] := 2
           fence
    15f:   rival := R[node][1 - side]
    15g:   S[rival] := true
           fence
         }
  }
}

about {
  source = "Kim, Figure 3.3"
  properties = "exclusion,progress,starvation"
  memory = "atomic,tso,tso-coalescing"
  cost = "dsm: log N; cc-wb: log N"
  check = "-n 3 --passages 1; -n 2"
}
