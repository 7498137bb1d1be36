/* algorithms/classic/filter.alg, with one shared access a statement. */
byte Level[N];
byte Victim[N];
byte inside;

active [N] proctype process() {
  byte level, q;
  do
  :: for (level : 1 .. N - 1) {
       Level[_pid] = level;
       Victim[level] = _pid;
       for (q : 0 .. N - 1) {
         do
         :: q == _pid -> break
         :: else ->
            if
            :: Level[q] < level -> break
            :: else -> if :: Victim[level] != _pid -> break :: else fi
            fi
         od
       }
     }
     atomic { inside++; assert(inside == 1) }
     inside--;
     Level[_pid] = 0
  od
}
