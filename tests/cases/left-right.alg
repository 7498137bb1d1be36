# Peterson's lock with a branch for each side. A third process takes the side of p1.
algorithm left-right
shared Left: bool = false
shared Right: bool = false
shared Turn: bool = false
entry {
  if p == 0 { Left := true; Turn := true; await not Right or not Turn }
  else { Right := true; Turn := false; await not Left or Turn }
}
exit { if p == 0 { Left := false } else { Right := false } }
