\ The Programming-Tools word set, apart from SEE and the assembler. AHEAD is in Core, and BYE in
\ the kernel.

require core-ext
require search
require common/headers
require common/lines

\ Looking at memory

optimize-if-roomy

\ Print the depth and then the stack, deepest first, without changing it.
: .s ( -- )
  [char] < emit depth 0 .r ." > "  depth 0 max begin ?dup while  dup pick . 1-  repeat ;
\ Print the cell at an address.
: ? ( a-addr -- )  @ . ;

private
: .hex-digit ( u -- )  15 and digit>char emit ; inlined
: .hex-byte ( u -- )  dup 4 rshift .hex-digit .hex-digit ;
: .hex-cell ( u -- )  dup high-byte .hex-byte .hex-byte ;
: .spaced-byte ( char -- )  space .hex-byte ;
: printable ( char1 -- char2 )  dup bl 127 within 0= if drop [char] . then ; inlined
: dump-line ( addr u -- )
  cr over .hex-cell space  2dup bounds do  i c@ .spaced-byte  loop
  17 over - 3 * spaces  bounds do  i c@ printable emit  loop ;

public
\ Show u bytes in hexadecimal and as text, 16 to a line.
: dump ( addr u -- )
  begin dup 16 u> while  over 16 dump-line  16 /string  repeat  ?dup if  dump-line exit  then drop ;

\ Names

\ The name of a word. That of one of the system's lasts only until the next name is asked for.
: name>string ( nt -- c-addr u )  name>text ;

optimize-size
\ What interpreting a word runs, or 0 if it is only for use in a definition.
: name>interpret ( nt -- xt | 0 )  dup name>xt  swap name>flags kernel.COMPILE_ONLY and 0= and ;
\ What compiling a word does: xt, given x.
: name>compile ( nt -- x xt )  xt-immediate? if ['] execute exit then  ['] compile, ;

private
: name>wordlist ( nt -- wid )
  dup name>flags kernel.HAS_WORDLIST and  over packed? 0= and if  name>text + c@ exit  then
  drop forth-wordlist ; inlined

public
\ Run xt ( k*x nt -- l*x flag ) on each word of a word list, newest first, until it gives false.
: traverse-wordlist ( i*x xt wid -- j*x )
  check-wordlist 2>r  newest-name begin ?dup while
    dup name>wordlist r@ = if  2r@ drop over >r execute 0<> r>  else  true swap  then  (older) and
  repeat 2r> 2drop ;

private
: list-name ( n1 nt -- n2 true )
  name>text  rot over + 1+  dup 79 > if  cr drop dup 1+  then  -rot type-word true ;

public
\ List the words of the first word list in the search order, newest first.
: words ( -- )  cr 0 ['] list-name first-wordlist traverse-wordlist drop ;
\ Give the second word another name, the first.
: synonym ( "newname" "oldname" -- )
  open (name)  dup name>xt kernel.latest @ kernel.HEADER_XT + !
  name>flags [ kernel.IMMEDIATE kernel.COMPILE_ONLY or ] literal and (flag)  kernel.CALL (close) ;
\ Remove a word of the current word list, and all that was defined after it.
: forget ( "name" -- )
  (need-text) (blame) get-current (search)  dup -13 throw-unless  (writable) dup (forget) ;
\ Put the word list for an editor in place of the one that is searched first.
vocabulary editor ( -- )

\ The other stacks

private
: check-structure ( u -- u )  dup kernel.open_structures @ u< -22 throw-unless ;
: check-both-stacks ( -- )  kernel.need_0 execute ;

public
\ Copy the orig or dest that has u others above it.
: cs-pick ( i*x u -- i*x x )  check-structure pick opened ;
\ Move the orig or dest that has u others above it to the top.
: cs-roll ( i*x u -- i*x )  check-structure roll ;
\ Move n cells, and n, to the return stack.
: n>r ( i*x +n -- ) ( R: -- j*x +n )
  need-counted  dup begin ?dup while  rot r> 2>r  1- check-both-stacks repeat  r> 2>r ; compile-only
\ Move back what N>R has moved.
: nr> ( -- i*x +n ) ( R: j*x +n -- )
  2r> >r  dup begin ?dup while  2r> >r -rot  1- check-both-stacks repeat ; compile-only

\ Conditional compilation

-58 message [IF] has no [THEN]

private
\ Headers outside the dictionary, which have a change in the depth of nesting for a token.
>rom
here  0 ,  4 c,  1 ,  s" [if]" bytes,
here swap ,  6 c,  0 ,  s" [else]" bytes,
here swap ,  6 c,  true ,  s" [then]" bytes,
>ram
spare
\ [IFDEF] and [IFUNDEF] nest as [IF] does. Each of these strings is such a header.
: other-ifs ( c-addr1 u1 -- c-addr2 u2 )
  2dup s\" \z\z\x07\x01\z[ifdef]" drop (search-chain) >r
  2dup s\" \z\z\x09\x01\z[ifundef]" drop (search-chain) r> or if  2drop s" [if]"  then ;
private
: next-bracket ( "text" -- nt | 0 )  next-word other-ifs dup -58 throw-unless  literal (search-chain) ; inlined
\ Skip past the matching [ELSE], giving 0, or [THEN], giving -1.
: skip-branch ( -- n )
  0 begin  begin next-bracket ?dup until  name>xt  2dup 0> or while  +  repeat nip ; inlined

\ A build warns of an [IF] that is still open at the end of its file.
private spare
: count-conditions ( n -- n )  dup kernel.open_conditions c@ + 0 max  kernel.open_conditions c! ;

public
\ End an [IF] or [ELSE].
: [then] ( -- )  true count-conditions drop ; immediate
\ Skip past the matching [THEN].
: [else] ( "text" -- )  skip-branch count-conditions drop ; immediate
\ If the flag is zero, skip past the matching [ELSE] or [THEN].
: [if] ( flag "text" -- )  1 count-conditions drop  0= if postpone [else] then ; immediate
\ Can the next word be found?
: [defined] ( "name" -- flag )  (need-text) find-name 0<> ; immediate
\ Is the next word unknown?
: [undefined] ( "name" -- flag )  postpone [defined] 0= ; immediate
spare
\ The same as [DEFINED] name [IF].
: [ifdef] ( "name" "text" -- )  postpone [defined] postpone [if] ; immediate
\ The same as [UNDEFINED] name [IF].
: [ifundef] ( "name" "text" -- )  postpone [undefined] postpone [if] ; immediate
public
