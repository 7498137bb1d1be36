/* algorithms/classic/burns.alg, with one shared access a statement. */
bool Want[N];
byte inside;

active [N] proctype process() {
  short q;
start:
  Want[_pid] = true;
  for (q : 0 .. _pid - 1) {
    if
    :: Want[q] -> Want[_pid] = false; !Want[q]; q = 0; goto start
    :: else
    fi
  }
  for (q : _pid + 1 .. N - 1) { !Want[q] }
  q = 0;
  atomic { inside++; assert(inside == 1) }
  inside--;
  Want[_pid] = false;
  goto start
}
