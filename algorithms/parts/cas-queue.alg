# Michael and Scott's lock-free queue, which starts as 0, 1, ..., N. Each process has one node to add.
module cas-queue

type Node = 0..2*N+1  # Node 0 is the first dummy. No node is used twice, so there is no ABA problem.

shared Item[i in Node]: 0..N = max(0, min(i - 1, N))
shared Next[i in Node]: Node | nil = if i <= N then i + 1 else nil
shared Head: Node = 0
shared Tail: Node = N + 1

procedure enqueue(item) {
  var node = N + 2 + p
  Item[node] := item
  loop {
    var tail = Tail
    var next = cas(Next[tail], nil, node)
    cas(Tail, tail, if next == nil then node else next)
    if next == nil { return }
  }
}

function dequeue() {
  loop {
    var head = Head
    var tail = Tail
    var next = Next[head]
    if next == nil { return nil }
    if head == tail {
      cas(Tail, tail, next)
    } else if cas(Head, head, next) == head {
      return Item[next]
    }
  }
}

function fetch_and_increment() { return dequeue() }
