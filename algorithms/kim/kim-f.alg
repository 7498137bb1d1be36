# The final tree of chapter 3: O(log N) RMRs in linear space, without R.
algorithm kim-f

const L = max(1, ceil_log2(N))
const M = 2^L

shared T[1..M-1]: 0..N-1 = 0
shared C[1..M-1][0..1]: 0..N-1 | nil = nil
shared P[1..M-1][0..1]: 0..2 = 0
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
    8g:      S[rival] := true
             fence
           }
    9b:    while P[node][side] == 0 {
    9c:      await S[p]
    9d:      S[p] := false
             fence
           }
    10:    if T[node] == p {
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
    15g:   S[rival] := true
           fence
         }
  }
}

about {
  source = "Kim, Figure 3.3"
  properties = "exclusion,progress,starvation"
  memory = "atomic,tso,tso-coalescing"
  cost = "dsm: log N [Theorem 3.2]; cc-wb: log N [Theorem 3.2]; space: N [Theorem 3.1]"
  check = "-n 3 --passages 1; -n 2"
}
