\ The words of Tali Forth 2 that no standard word set has, and the word sets that hold the rest.

require core-ext
require double
require facility
require string
require tools

\ The cell that holds the routine of EMIT: a Forth word, or machine code that takes A.
kernel.output constant output ( -- a-addr )
\ The cell that holds the routine of KEY: a Forth word, or machine code that gives A.
kernel.input constant input ( -- a-addr )
\ Ring the terminal's bell.
: bell ( -- )  7 emit ;

\ The name token of the newest definition that has a name.
: latestnt ( -- nt )  kernel.latest @ ;
\ The execution token of a word.
: name>int ( nt -- xt )  name>xt ;
\ The name token of the newest word with this execution token, or 0.
: int>name ( xt -- nt | 0 )  (header) ;

\ The value of a digit in the current base, if the character is one.
: digit? ( char -- u true | char false )
  dup kernel.hold_buffer c!  0 0 kernel.hold_buffer 1 >number  nip-two 0= dup >r
  if swap then drop r> ;
\ Read a number as the interpreter does, or throw -13.
: number ( c-addr u -- n | d )
  dup 0= if  nip exit  then
  2dup 2>r (number) 0= if  2r> (blame) -13 throw  then  2r> 2drop ;

public spare
\ Undo NEVER-NATIVE or ALWAYS-NATIVE, so that NC-LIMIT decides whether the newest word is inlined.
: allow-native ( -- )  always-native  latestxt kind kernel.ALWAYS = if  kernel.INLINE set-kind  then ;
