{ Evaluates one arithmetic expression a line. Try: echo '2 * (3 + 4.5)' | xt86 run examples/calculator.pas }
program Calculator(input, output);

procedure EvaluateLine;
  label 9;
  var result: real;

  procedure Reject;
  begin
    if eoln then writeln('the line ends too soon') else writeln('unexpected ', input^);
    goto 9 { out of however many calls }
  end;

  function Peek: char;
  begin
    while not eoln and (input^ = ' ') do get(input);
    Peek := input^
  end;

  function Takes(symbol: char): boolean;
  begin
    Takes := Peek = symbol;
    if Peek = symbol then get(input)
  end;

  function Sum: real; forward;

  function Factor: real;
    var x: real;
  begin
    if Takes('-') then x := -Factor
    else if Takes('(') then begin
      x := Sum;
      if not Takes(')') then Reject
    end
    else if Peek in ['0'..'9'] then read(x)
    else Reject;
    Factor := x
  end;

  function Product: real;
    var x: real;
  begin
    x := Factor;
    while Peek in ['*', '/'] do
      if Takes('*') then x := x * Factor else if Takes('/') then x := x / Factor;
    Product := x
  end;

  function Sum;
    var x: real;
  begin
    x := Product;
    while Peek in ['+', '-'] do
      if Takes('+') then x := x + Product else if Takes('-') then x := x - Product;
    Sum := x
  end;

begin
  result := Sum;
  if Peek <> ' ' then Reject;
  writeln(result:1:4);
9: readln
end;

begin
  while not eof do
    if eoln then readln else EvaluateLine
end.
