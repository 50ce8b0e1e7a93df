\ The Core Extension word set, apart from what Core itself is built on.

require common/building

optimize-if-roomy

\ Store zero in u bytes.
: erase ( addr u -- )  0 fill ;
\ A scratch area of 128 bytes that no system word uses.
kernel.pad_buffer constant pad ( -- c-addr )
\ The bytes that are free after HERE.
: unused ( -- u )  kernel.dp_limit @ kernel.dp @ - ;

private
: type-right ( c-addr u n -- )  0 max over - spaces type ;

public
\ Print a number at the right of a field n2 wide.
: .r ( n1 n2 -- )  >r s>d (d.) r> type-right ;
\ Print an unsigned number at the right of a field n wide.
: u.r ( u n -- )  >r 0 (ud.) r> type-right ;
\ Put a string in front of the pictured number.
: holds ( c-addr u -- )  begin dup while  1- 2dup + c@ hold  repeat 2drop ;

\ Definitions

optimize-size

\ Start a definition with no name.
: :noname ( -- xt )  (open-noname) latestxt ] ;
\ Compile a call of the next word, even if it is immediate.
: [compile] ( "name" -- )  ' compile, ; compiler
\ Define a word that gives the address of u bytes of RAM.
: buffer: ( u "name" -- )  (hold-break) dup create-in-ram allot (data) (allow-break) ;

private spare
\ A marker that has run is no longer in the dictionary. In a build, the host sees to that.
: check-marker ( nt x1 x2 -- nt x1 x2 )
  building? if exit then
  third kernel.latest @ begin  2dup <> while  (older) dup -15 throw-unless  repeat 2drop ;

private
\ A build erases what it forgets, so nothing of the marker may be read or run after (FORGET).
: restore-marked ( addr nt c-addr u -- )
  check-marker  (hold-break)  kernel.marked_state swap cmove  (forget)  (allow-break) ; never-native

public
\ Define a word that forgets itself and all later ones, and restores the search order.
: marker ( "name" -- )
  (ram) here (data)  :  postpone literal  kernel.latest @ postpone literal
  kernel.marked_state kernel.MARKED_SIZE
  postpone sliteral postpone restore-marked postpone ; ;

\ Values and deferred words hold the address of their cell after their first opcode:
\ lda address, ldy address+1, jmp push_ay for one, jmp (address) for the other.

private
: operand-here ( u -- )  here swap latestxt + ! ; inlined
: value? ( xt -- flag )  count $ad = if  cell+ count $ac = if 3 + @ then  then  kernel.push_ay = ;
\ Throw unless u more cells are on the stack.
: (need) ( u -- )  depth < -4 throw-unless ; inlined
: need-now ( u -- )  state @ 0= and (need) ;
: run-or-compile ( i*x x xt -- j*x )
  state @ if  swap postpone literal compile,  else  execute  then ;
-257 message deferred word is not set
: unset ( -- )  -257 throw ;

optimize-if-roomy
: deferred ( xt -- a-addr )  dup c@ $6c <> -32 throw-if  1+ @ ;

optimize-size public
\ Define a word that gives x, until TO changes it.
: value ( x "name" -- )
  (hold-break) open  $ad (c,) 0 (,) $ac (c,) 0 (,) jump-to-push,  2 (room) kernel.VALUE close-as
  (ram) 1 operand-here  here 1+ latestxt 4 + !  , (data) (allow-break) ;
\ Change a value, a double value or a local.
: to ( i*x "name" -- )
  (name) dup name>xt value? 0= if  kernel.to_vector @ execute exit  then
  2 need-now  name>xt 1+ @ ['] ! run-or-compile ; immediate
\ Define a word that runs whatever IS gives it.
: defer ( "name" -- )
  (hold-break) open  $6c (c,) 0 (,)  3 (room) kernel.CALL (close)
  \ An NMOS jmp (address) goes wrong at the end of a page.
  (ram) here 1+ $ff and 0= if 1 allot then  1 operand-here  ['] unset , (data) (allow-break) ;

optimize-if-roomy
\ What a deferred word runs.
: defer@ ( xt1 -- xt2 )  deferred @ ;
\ Make the deferred word xt1 run xt2.
: defer! ( xt2 xt1 -- )  deferred ! ;

optimize-size
\ Make the deferred word that follows run xt.
: is ( i*x "name" -- )
  1 need-now  ' deferred ['] ! run-or-compile ; immediate
\ What the deferred word that follows runs.
: action-of ( "name" -- ) ( -- xt )  ' deferred ['] @ run-or-compile ; immediate

\ CASE. A case-sys is a chain of jumps to the end, and 2.

private
: check-case ( chain x -- chain )  closed 2 <> mismatch-if ; inlined

public
\ Start a choice among values.
: case ( C: -- case-sys )  1 2 opened ; compiler
\ Run what follows, with both dropped, if x1 equals x2. Else keep x1.
: of ( C: -- of-sys ) ( x1 x2 -- | x1 )
  check-case 2 opened  postpone over postpone = postpone if postpone drop ; compiler
\ Jump to the end of the CASE.
: endof ( C: case-sys1 of-sys -- case-sys2 )
  true check-entry opened  >r check-case chain-jump 2 opened  r> postpone then ; compiler
\ End a CASE, dropping the value that nothing matched.
: endcase ( C: case-sys -- ) ( x -- )  check-case postpone drop resolve-chain ; compiler

\ The input source

optimize-if-roomy
\ 0 at the console, -1 in EVALUATE, -2 in a block, and a positive number in a file.
: source-id ( -- n )  kernel.source_id @ ;

optimize-size
\ Describe the place in the input source.
: save-input ( -- x1 x2 x3 x4 4 )  >in @ kernel.source_line @ source drop source-id 4 ;
\ Go back to a place in the same input source. The flag is true if that cannot be done.
: restore-input ( i*x n -- flag )
  need-counted  dup 4 <> if  0 ?do drop loop true exit  then drop
  source-id <>  swap source drop <> source-id 0> 0= and or
  over kernel.source_line @ <> source-id 0= and or if  2drop true exit  then
  kernel.source_line !  >in !  (source-restored) false ;

\ Strings

\ Compile a counted string.
: c" ( "ccc<quote>" -- ) ( -- c-addr )
  parse" check-length postpone sliteral postpone drop postpone 1- ; compiler

private
: next-char ( "c" -- char | -1 )
  source >in @ u> if  >in @ + c@ 1 >in +!  else  drop true  then ;
\ The text is gathered as a counted string in WORD's buffer.
: gather ( char -- )
  kernel.word_buffer c@ 1+ check-length  dup kernel.word_buffer c!  kernel.word_buffer + c! ;
-258 message bad escape in a string
: hex-escape ( "hh" -- char )
  0 0  source >in @ /string 2 min  base @ >r hex  dup >r >number nip  r> 2 <> or  r> base !
  -258 throw-if  2 >in +! drop ; inlined
\ Pairs of a letter and what it stands for.
>rom here
  char a c, 7 c,  char b c, 8 c,  char e c, 27 c,  char f c, 12 c,  char l c, 10 c,
  char m c, 10 c,  char n c, 10 c,  char q c, 34 c,  char r c, 13 c,  char t c, 9 c,
  char v c, 11 c,  char z c, 0 c,  char " c, 34 c,  char \ c, 92 c,
>ram constant escapes inlined
: escape ( "c" -- )
  next-char dup [char] x = if  drop hex-escape gather exit  then
  dup [char] m =  over [char] n = kernel.NEWLINE_CRLF and or if 13 gather then
  escapes 28 bounds do
    dup i c@ = if  drop i 1+ c@ gather unloop exit  then
  2 +loop  -258 throw ; inlined

public
\ Like S", with the escapes \a \b \e \f \l \m \n \q \r \t \v \z \" \\ and \xHH.
: s\" ( "ccc<quote>" -- ) ( -- c-addr u )
  0 kernel.word_buffer c!
  begin next-char  dup [char] " <> over 0< 0= and while
    dup [char] \ = if drop escape else gather then
  repeat drop  kernel.word_buffer count keep-string ; immediate
spare
\ Like .", with the escapes of S\".
: .\" ( "ccc<quote>" -- )  [ ' s\" compile, ]  state @ if  postpone type  else  type  then ; immediate
