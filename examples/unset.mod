(* Has a fault that a run may not show, and this finds: xt86 run examples/unset.mod -O0 --check *)
MODULE unset;

FROM InOut IMPORT WriteCard, WriteLn;

PROCEDURE Larger(a, b: CARDINAL): CARDINAL;
  VAR best: CARDINAL;
BEGIN
  IF a > best THEN best := a END;
  IF b > best THEN best := b END;
  RETURN best
END Larger;

BEGIN
  WriteCard(Larger(3, 4), 0); WriteLn
END unset.
