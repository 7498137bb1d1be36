/* algorithms/kim/lamport-fast.alg, with one shared access a statement. */
#define NIL 255
bool B[N];
byte X;
byte Y = NIL;
byte inside;

active [N] proctype process() {
  byte j;
start:
  B[_pid] = true;
  X = _pid;
  if
  :: Y != NIL -> B[_pid] = false; Y == NIL; goto start
  :: else
  fi;
  Y = _pid;
  if
  :: X != _pid ->
     B[_pid] = false;
     for (j : 0 .. N - 1) { !B[j] }
     j = 0;
     if
     :: Y != _pid -> Y == NIL; goto start
     :: else
     fi
  :: else
  fi;
  atomic { inside++; assert(inside == 1) }
  inside--;
  Y = NIL;
  B[_pid] = false;
  goto start
}
