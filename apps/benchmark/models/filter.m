-- algorithms/classic/filter.alg for Rumur, with the same states. The benchmark sets N.
const N: 4;
type
  pid: 0..N-1;
  place: enum { remainder, set_level, set_victim, read_level, read_victim, ready, inside, release, done };
var
  Level: array [pid] of pid;
  Victim: array [1..N-1] of pid;
  at: array [pid] of place;
  level: array [pid] of pid;
  q: array [pid] of 0..N;

-- Goes on with the first other process from this one on, or else with the next level.
procedure wait_from(p: pid; first: 0..N);
begin
  q[p] := first = p ? first + 1 : first;
  at[p] := read_level;
  if q[p] = N then
    q[p] := 0;
    at[p] := level[p] = N - 1 ? ready : set_level;
    level[p] := level[p] = N - 1 ? 0 : level[p] + 1;
  end;
end;

startstate begin
  clear Level; clear Victim; clear at; clear level; clear q;
end;

ruleset p: pid do
  rule begin
    switch at[p]
      case remainder: level[p] := 1; at[p] := set_level;
      case set_level: Level[p] := level[p]; at[p] := set_victim;
      case set_victim: Victim[level[p]] := p; wait_from(p, 0);
      case read_level: if Level[q[p]] < level[p] then wait_from(p, q[p] + 1); else at[p] := read_victim; end;
      case read_victim: if Victim[level[p]] != p then wait_from(p, q[p] + 1); else at[p] := read_level; end;
      case ready: at[p] := inside;
      case inside: at[p] := release;
      case release: Level[p] := 0; at[p] := done;
      case done: at[p] := remainder;
    end;
  end;
end;

invariant "exclusion" forall a: pid do forall b: pid do a = b | at[a] != inside | at[b] != inside end end;
