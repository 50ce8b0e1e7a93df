\ Floats in memory, and the words that define them. No address needs aligning.

\ The size of n floats in bytes.
: floats ( n1 -- n2 )  2* 2* ;
\ Add the size of a float.
: float+ ( f-addr1 -- f-addr2 )  4 + ;
\ The size of n numbers in double precision.
: dfloats ( n1 -- n2 )  floats 2* ;
\ Add the size of a number in double precision.
: dfloat+ ( df-addr1 -- df-addr2 )  8 + ;
\ The size of a float in bytes.
4 constant float ( -- n )

\ Define a field of one float.
: ffield: ( n1 "name" -- n2 )  4 +field ;
\ Define a field of one number in double precision.
: dffield: ( n1 "name" -- n2 )  8 +field ;

private
\ A second name for a word, which takes no code.
: alias ( xt "name" -- )  open  kernel.latest @ kernel.HEADER_XT + !  kernel.CALL (close) ;

public
\ The same as FLOATS.
' floats alias sfloats ( n1 -- n2 )
\ The same as FLOAT+.
' float+ alias sfloat+ ( sf-addr1 -- sf-addr2 )
\ The same as FFIELD:.
' ffield: alias sffield: ( n1 "name" -- n2 )
\ The same as F@.
' f@ alias sf@ ( sf-addr -- ) ( F: -- r )
\ The same as F!.
' f! alias sf! ( sf-addr -- ) ( F: r -- )
\ Do nothing.
' align alias falign ( -- )
\ Do nothing.
' align alias sfalign ( -- )
\ Do nothing.
' align alias dfalign ( -- )
\ The same address.
' aligned alias faligned ( addr -- f-addr )
\ The same address.
' aligned alias sfaligned ( addr -- sf-addr )
\ The same address.
' aligned alias dfaligned ( addr -- df-addr )

private
1023 kernel.FLOAT_BIAS - constant rebias inlined
: exponent-field ( -- u ) ( F: r -- )  (f>bits) nip 2* high-byte ;
: finite? ( -- flag ) ( F: r -- )  exponent-field 255 < ;

public
\ Fetch a number in double precision, and round it.
: df@ ( df-addr -- ) ( F: -- r )
  >r  r@ 3 + @  r@ 3 (any-bits) if 1 or then  r@ 5 + @ $fff and
  2dup or 0<>  r> 6 + @ tuck  4 rshift $7ff and  dup $7ff = rot and
  if  drop nip-two  0 $7fc0 (bits>f)  else  swap >r  swap $1000 or swap [ rebias 3 - ] literal - (fjoin)  r>  then
  0< ?fnegate ;
\ Store a number in double precision.
: df! ( df-addr -- ) ( F: r -- )
  >r  r@ 8 erase  unsigned
  fdup f0= if  fdrop 0 0 0
  else  fdup finite? if  rebias  else  [ $7ff 255 - ] literal  then
    fdup exponent-field 0= if  2^23 f* 23 -  then
    fdup exponent-field + 4 lshift  (f>bits) $7f and  5 0 do d2* loop  rot
  then  -rot r@ 5 + !  r@ 3 + !  swap $8000 and or  r> 6 + +! ;

\ Append a number to data space.
: f, ( -- ) ( F: r -- )  here 4 allot f! ;
\ Define a word that gives r.
: fconstant ( "name" -- ) ( F: r -- )  (f>bits) 2>r : 2r> (bits>f) postpone fliteral postpone ; ;
\ Define a word that gives the address of a float in RAM, which starts as zero.
' 2variable alias fvariable ( "name" -- )
\ Define a word that gives r, until TO changes it.
: fvalue ( "name" -- ) ( F: r -- )  (f>bits) swap create-pair does> ( -- ) [ kernel.code_start @ ] f@ ;

private
\ Where a float value jumps to has been left on the stack.
: to-fvalue ( i*x nt -- )
  dup name>xt does-target literal <> if  [ kernel.to_vector @ ] literal execute exit  then
  name>xt >body ['] f! run-or-compile ;
' to-fvalue kernel.to_vector !
