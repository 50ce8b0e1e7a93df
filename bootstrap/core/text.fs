\ Characters and strings: parsing, compiling and printing them.

optimize-if-roomy
\ The line or string that is being interpreted.
: source ( -- c-addr u )  kernel.source_length 2@ ;
optimize-size

\ The first character of the next word.
: char ( "name" -- char )  (need-text) drop c@ ;
\ Compile the first character of the next word as a literal.
: [char] ( "name" -- ) ( -- char )  char postpone literal ; compiler

private
: check-length ( u -- u )  dup 255 u> -18 throw-if ;
: bytes, ( c-addr u -- )  bounds ?do i c@ (c,) loop ;
: long-string, ( c-addr u -- )
  postpone ahead >r  here over 2swap bytes,  r> postpone then
  swap postpone literal postpone literal ; inlined
: found-name ( nt -- xt n )  xt-immediate? invert 1 or ; inlined
\ Two buffers take turns, so that two interpreted strings can be in use at once.
: string-buffer ( -- c-addr )
  kernel.string_turn c@ 1 xor dup kernel.string_turn c!
  1 and kernel.STRING_SIZE * kernel.string_buffers + ; inlined

optimize-if-roomy public
\ Take the text up to a delimiter, after skipping any, as a counted string.
: word ( char "<chars>ccc<char>" -- c-addr )
  (parse-word) check-length  dup kernel.word_buffer c!
  kernel.word_buffer 1+ swap move  kernel.word_buffer ;
\ Find a counted name: 1 if it is immediate, -1 if not, 0 if it is unknown.
: find ( c-addr -- c-addr 0 | xt 1 | xt -1 )
  dup count find-name dup if  nip found-name  then ;
optimize-size

\ Compile a string, to be pushed when the definition runs.
: sliteral ( c-addr1 u -- ) ( -- c-addr2 u )
  dup 255 u> if long-string, exit then  postpone (string) dup (c,) bytes, ; compiler

private
: keep-string ( c-addr1 u -- i*x )
  state @ if postpone sliteral exit then
  check-length string-buffer swap  2dup 2>r move 2r> ;
: parse" ( "ccc<quote>" -- c-addr u )  [char] " parse ; inlined

public
\ A string. Interpreted, it lasts until the second one after it.
: s" ( "ccc<quote>" -- ) ( -- c-addr u )  parse" keep-string ; immediate
\ Print a string.
: ." ( "ccc<quote>" -- )
  parse" state @ if  postpone sliteral postpone type  else  type  then ; immediate
\ Print the text up to a right parenthesis, at once.
: .( ( "ccc<paren>" -- )  [char] ) parse type ; immediate

optimize-if-roomy

\ Look up a property of the system. The environment module supplies the answers.
: environment? ( c-addr u -- false | i*x true )
  kernel.ENVIRONMENT_WORDLIST (search) dup if name>xt execute true then ;
