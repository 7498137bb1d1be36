/* algorithms/classic/filter.alg, with one shared access a statement. */
byte Level[N];
byte Victim[N];
byte inside;

active [N] proctype process() {
  byte level, q;
  do
  :: level = 1;
     do
     :: level == N -> level = 0; break
     :: else ->
        Level[_pid] = level;
        Victim[level] = _pid;
        do
        :: q == N -> q = 0; level++; break
        :: q == _pid -> q++
        :: q < N && q != _pid ->
again:     if
           :: Level[q] < level -> q++
           :: else -> if :: Victim[level] != _pid -> q++ :: else -> goto again fi
           fi
        od
     od;
     atomic { inside++; assert(inside == 1) }
     inside--;
     Level[_pid] = 0
  od
}
