\ The Search-Order word set. tests/cases/word-sets.fs shows what ORDER prints.
require search

: thrown ( "ccc<tilde>" -- n )  [char] ~ parse ['] evaluate catch  dup if nip nip then ;

forth-wordlist constant f
wordlist constant a
wordlist constant b
t{ get-order get-current  a b <>  a f <> -> f 1 f true true }t

a set-current  : which 1 ;  : dup 11 ; immediate
b set-current  : which 2 ;
t{ get-current  definitions get-current -> b f }t
t{ s" WHICH" a search-wordlist swap execute  s" dup" a search-wordlist swap execute -> -1 1 1 11 }t
t{ s" which" f search-wordlist  s" dup" b search-wordlist  pad 0 a search-wordlist -> 0 0 0 }t
t{ f a b 3 set-order which  previous which  also get-order  only get-order -> 2 1 f a a 3 f 1 }t
t{ f b 2 set-order definitions get-current  forth definitions get-order  only -> b f f 2 }t
: with-order ( i*x n -- j*x n )  set-order get-order -1 set-order ;
t{ 0 with-order  -1 with-order  a 1 with-order -> 0 f 1 a 1 }t
t{ a b a b a b a b 8 with-order -> a b a b a b a b 8 }t
t{ s" wordlists" environment? -> 16 true }t

\ A vocabulary takes the first place, unless FORTH-WORDLIST would be lost with it.
vocabulary extra
also extra definitions  : which 3 ;  get-current  previous definitions  constant e
t{ also extra which get-order  only -> 3 f e 2 }t
t{ extra get-order  extra get-order  only forth get-order -> f e 2 f e 2 f 1 }t

\ An error leaves the order as it was.
t{ thrown f 2 set-order~  thrown previous~  thrown 17 set-order~  thrown -2 set-order~ -> -4 -50 -49 -49 }t
t{ thrown a 0 2 set-order~  thrown 255 1 set-order~  thrown e 1+ 1 set-order~ -> -24 -24 -24 }t
t{ thrown 0 set-current~  thrown 257 set-current~  thrown s" x" 0 search-wordlist~ -> -24 -24 -24 }t
t{ get-order get-current -> f 1 f }t
: crowd  15 0 do also loop ;
t{ crowd  thrown also~  get-order only -> -49 f f f f f f f f f f f f f f f f 16 }t
: when-empty ( xt -- n )  0 set-order catch only ;
t{ ' also when-empty  ' previous when-empty  ' definitions when-empty -> -50 -50 -50 }t

\ A marker restores the order, the current word list and the supply of word lists.
marker restore
: use-up ( -- wid )  0 begin ['] wordlist catch 0= while nip repeat ;
t{ use-up  thrown wordlist~ -> 254 -259 }t
f 254 2 set-order definitions  : which 4 ;
t{ which  restore  get-order get-current  wordlist e - -> 4 f 1 f 1 }t
