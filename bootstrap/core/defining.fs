\ Words that define words. A constant or a created word is a stub of machine code,
\ lda #low, ldy #high, jmp push_ay, and DOES> redirects the jump.

private
: high-byte ( x -- char )  8 rshift ;
: stub? ( xt -- flag )  c@ $a9 = ; inlined
: (,) ( x -- )  dup (c,) high-byte (c,) ;
: open ( "name" -- )  parse-name (open) ;
: jump-to-push, ( -- )  kernel.OP_JMP (c,) kernel.push_ay (,) ;
: stub, ( x -- )  $a9 (c,) dup (c,)  $a0 (c,) high-byte (c,)  jump-to-push, ;
\ The traits of a word that takes nothing and leaves one cell.
: close-as ( kind -- )  8 + (close) ; inlined

public
\ The execution token of the newest definition.
: latestxt ( -- xt )  kernel.latest_xt @ ;
\ Define a word that gives x.
: constant ( x "name" -- )  open stub, kernel.LITERAL close-as ;

private
: kind ( xt -- x )  1- c@ kernel.KIND and ;
: set-kind ( x -- )  latestxt 1- (writable)  dup c@ kernel.KIND invert and rot or  swap c! ;

public
\ Never inline the newest word.
: never-native ( -- )  latestxt kind kernel.REACHES > if kernel.CALL set-kind then ;

optimize-if-roomy private
\ SEE cannot find the end of a word whose last instruction is a THROW, so these stay calls.
: throw-if ( x n -- )  swap if  dup throw  then drop ; never-native
: throw-unless ( x n -- )  swap 0= if  dup throw  then drop ; never-native

optimize-size
\ Stage one watches these run. They do nothing on the board, and the linker leaves them out.
\ Point HERE at RAM, whatever >ROM has chosen.
: (ram) ( -- ) ; never-native inlined
\ Point HERE back at the space that was chosen.
: (data) ( -- ) ; never-native inlined
\ Leave the bytes from addr1 up to addr2 out of the RAM image, unless they are written again.
: (discard) ( addr1 addr2 -- addr1 addr2 ) ; never-native inlined
\ Leave these bytes out of the RAM image, whatever the build writes there.
: (transient) ( c-addr u -- )  2drop ; never-native
: (message) ( n c-addr u -- )  2drop drop ; never-native
\ Make the rest of the line the text for a THROW code.
: message ( n "ccc<eol>" -- )  0 parse (message) ;

: stub! ( x xt -- )  2dup 1+ c!  swap high-byte swap 3 + c! ;
: redirect-stub ( addr -- )  latestxt 5 + ! ; inlined
: body-here ( -- )  here latestxt stub!  kernel.push_body redirect-stub ;
\ Checking the room first means that no word is left without its data.
: create-in-ram ( u "name" -- )
  open 0 stub, (room) kernel.LITERAL close-as  (ram) body-here ;

public
\ Define a word that gives the address of the data that follows.
: create ( "name" -- )  (hold-break) 0 constant body-here (allow-break) ;
\ Define a word that gives the address of a cell of RAM, which starts as zero.
: variable ( "name" -- )
  (hold-break)  2 create-in-ram 0 , (data)  kernel.push_variable redirect-stub  (allow-break) ;

optimize-if-roomy
\ The address of the data of a word made by CREATE, VARIABLE, VALUE or DEFER.
: >body ( xt -- a-addr )
  dup stub? if  1+ dup c@ swap 2 + c@ 8 lshift or  else  1+ @  then ;

\ A false flag: zero.
0 constant false ( -- false )
\ The character for a space.
32 constant bl ( -- char )
\ The cell that holds the base for reading and printing numbers.
kernel.base constant base ( -- a-addr )
\ The cell that is true while compiling.
kernel.state constant state ( -- a-addr )
\ The cell that holds how much of the input source has been parsed.
kernel.to_in constant >in ( -- a-addr )
\ The cell that holds the longest word, in bytes, that is inlined. From 16, words are fused too.
kernel.nc_limit constant nc-limit ( -- a-addr )
\ The cell that is true if code is compiled without stack checks.
kernel.uf_strip constant uf-strip ( -- a-addr )
