# Treiber's lock-free stack, which starts as N, ..., 1, 0. Each process has one node to push.
module cas-stack

type Node = 0..2*N  # No node is used twice, so there is no ABA problem.

shared Item[i in Node]: 0..N = min(i, N)
shared Below[i in Node]: Node | nil = if i < N then i + 1 else nil
shared Top: Node | nil = 0

procedure push(item) {
  var node = N + 1 + p
  Item[node] := item
  loop {
    var top = Top
    Below[node] := top
    if cas(Top, top, node) == top { return }
  }
}

function pop() {
  loop {
    var top = Top
    if top == nil { return nil }
    if cas(Top, top, Below[top]) == top { return Item[top] }
  }
}

function fetch_and_increment() { return pop() }
