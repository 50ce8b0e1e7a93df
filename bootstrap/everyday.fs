\ Words that no standard has, but that most programs take for granted. Every build has them. The prompt
\ has the commonest if there is room, and all of them if this module is asked for by name.

require common/lines

spare

\ The size of a cell in bytes.
2 constant cell ( -- n )
\ Add two.
: 2+ ( n1 -- n2 )  2 + ;
\ Subtract two.
: 2- ( n1 -- n2 )  2 - ;
\ Do nothing.
: noop ( -- ) ;
\ Store a true flag.
: on ( a-addr -- )  true swap ! ;
\ Store zero.
: off ( a-addr -- )  0 swap ! ;

optimize-if-roomy
\ Is n1 at most n2?
: <= ( n1 n2 -- flag )  > 0= ;
\ Is n1 at least n2?
: >= ( n1 n2 -- flag )  < 0= ;
optimize-size
\ Is u1 at most u2?
: u<= ( u1 u2 -- flag )  u> 0= ;
\ Is u1 at least u2?
: u>= ( u1 u2 -- flag )  u< 0= ;
\ Is it zero or below?
: 0<= ( n -- flag )  0> 0= ;
\ Is it zero or above?
: 0>= ( n -- flag )  0< 0= ;

\ Strings

\ Store a string as a counted string.
: place ( c-addr1 u c-addr2 -- )  2dup 2>r 1+ swap move  2r> c! ;
\ Add a string to the end of a counted string.
: +place ( c-addr1 u c-addr2 -- )  2dup 2>r count + swap move  2r> tuck c@ + swap c! ;
\ The rest of a string from the first char in it. u2 is 0 if there is none.
: scan ( c-addr1 u1 char -- c-addr2 u2 )
  >r begin dup while  over c@ r@ <> while  1 /string  repeat then r> drop ;
\ The rest of a string after the chars that it begins with.
: skip ( c-addr1 u1 char -- c-addr2 u2 )
  >r begin dup while  over c@ r@ = while  1 /string  repeat then r> drop ;
\ Append a counted string to data space.
: string, ( c-addr u -- )  check-length  here over 1+ allot place ;
\ Append the text up to a double quote to data space, as a counted string.
: ," ( "ccc<quote>" -- )  [char] " parse string, ;
\ The same as PARSE-NAME.
: parse-word ( "name" -- c-addr u )  parse-name ;

\ Compiling

\ The same as THEN.
: endif ( C: orig -- )  postpone then ; compiler
\ Drop the top cell of the return stack.
: rdrop ( -- ) ( R: x -- )  postpone r> postpone drop ; compiler
\ Start compiling, and compile x as a literal.
: ]l ( x -- )  ] postpone literal ;

private
: literal-later, ( x -- )  postpone literal  ['] literal compile, ;
: postpone-number ( c-addr u -- )
  (blame) (number)  dup -13 throw-unless  2 = if  swap literal-later,  then  literal-later, ; inlined

public spare
\ Postpone each word up to [[.
: ]] ( "words" -- )
  begin  next-word dup -16 throw-unless  over @ $5b5b <> over 2 <> or while
    2dup find-name ?dup if  nip-two postpone-name  else  postpone-number  then
  repeat 2drop ; compiler

include everyday/quotations.fs
include everyday/rare.fs
