\ A calculator that parses formulas by recursive descent: strings, CASE, and errors by CATCH and THROW.
2variable input  create memories 26 cells allot
1 constant bad-syntax  2 constant bad-divisor

: peek ( -- char )  input 2@ if  c@  else  drop 0  then ;
: next ( -- )  input 2@ 1 /string input 2! ;
: token ( -- char )  begin  peek bl = while  next  repeat  peek ;
: expect ( char -- )  token <> if  bad-syntax throw  then  next ;
: numeral? ( char -- flag )  [char] 0 [char] 9 1+ within ;
: letter? ( char -- flag )  [char] a [char] z 1+ within ;
: memory ( char -- addr )  [char] a - cells memories + ;
: numeral ( -- n )  0 begin  peek numeral? while  10 * peek [char] 0 - +  next  repeat ;
: divisor ( n -- n )  dup 0= if  bad-divisor throw  then ;

defer expression
: factor ( -- n )
  token numeral? if  numeral exit  then
  peek letter? if  peek memory @  next exit  then
  peek [char] - = if  next recurse negate exit  then
  [char] ( expect  expression  [char] ) expect ;
: term ( -- n )
  factor begin  token case
    [char] * of  next factor *  endof
    [char] / of  next factor divisor /  endof
    [char] % of  next factor divisor mod  endof
    drop exit
  endcase again ;
:noname ( -- n )
  term begin  token dup [char] + = over [char] - = or while
    next term swap [char] - = if  -  else  +  then
  repeat drop ;  is expression

: statement ( -- )  token memory next  [char] = expect  expression swap !  token if  bad-syntax throw  then ;
: enter ( addr u -- )  input 2!  ['] statement catch  [char] e memory +! ;
: bench ( -- checksum )
  memories 26 cells erase  0  50 0 do  i [char] n memory !
    s" a = (n + 3) * (n + 14) - 2 * n" enter      s" b = a / (n % 7) + 1000" enter
    s" c = -(a - 5*(b % 100)) + ((((n))))" enter  s" d = (a + b * (c - 1)" enter
    3 *  5 0 do  memories i cells + @ +  loop
  loop ;
