\ The Search-Order word set. A word list is a number from 1 to 254, which its headers carry.

require exception
require common/does
require common/headers

-49 message search order overflow
-50 message search order underflow
-259 message too many word lists

\ The word list that holds the system's words.
kernel.FORTH_WORDLIST constant forth-wordlist ( -- wid )

optimize-if-roomy private
: check-wordlist ( wid -- wid )  dup 1- kernel.wordlists c@ u< 0= if -24 throw then ; always-native
: order-depth ( -- n )  kernel.order_depth c@ ; inlined
: order-slot ( n -- c-addr )  dup 0= if -50 throw then  kernel.order_depth + ; always-native
\ The depth and the first slot, as one cell.
kernel.FORTH_WORDLIST 8 lshift 1+ constant forth-alone inlined
: first-slot ( -- c-addr )  order-depth order-slot ; inlined
: first-wordlist ( -- wid )  first-slot c@ ;

optimize-size public
\ Make an empty word list.
: wordlist ( -- wid )
  kernel.wordlists c@ 1+  dup kernel.ENVIRONMENT_WORDLIST = -259 throw-if  dup kernel.wordlists c! ;
optimize-if-roomy
\ Find a name in one word list: 1 if it is immediate, -1 if not, 0 if it is not there.
: search-wordlist ( c-addr u wid -- 0 | xt 1 | xt -1 )
  check-wordlist (search) dup if found-name then ;
\ The word list that new words go into.
: get-current ( -- wid )  kernel.current c@ ;
\ Put new words into this word list.
: set-current ( wid -- )  check-wordlist kernel.current c! ;
\ Put new words into the word list that is searched first.
: definitions ( -- )  first-wordlist kernel.current c! ;

\ The search order. The word list under n is searched first.
: get-order ( -- i*x n )
  0 begin  dup order-depth - while  1+ dup kernel.order_depth + c@ swap  repeat ;
\ Set the search order to n word lists, or with -1 to FORTH-WORDLIST alone.
: set-order ( i*x n -- )
  dup true = if  drop forth-wordlist 1  then  dup kernel.MAX_ORDER u> -49 throw-if
  dup begin ?dup while  dup 1+ pick check-wordlist drop  1- repeat
  (hold-break)
  dup kernel.order_depth c!  begin ?dup while  tuck order-slot c!  1- repeat  (allow-break) ;
\ Search FORTH-WORDLIST alone.
: only ( -- )  (hold-break) forth-alone kernel.order_depth ! (allow-break) ;
\ Repeat the first word list of the search order.
: also ( -- )
  order-depth 1+  dup kernel.MAX_ORDER > -49 throw-if  first-wordlist over order-slot c!  kernel.order_depth c! ;
\ Put FORTH-WORDLIST in place of the word list that is searched first.
: forth ( -- )  forth-wordlist first-slot c! ;
\ Drop the first word list from the search order. The last one cannot be dropped.
: previous ( -- )  order-depth 1- dup 0> -50 throw-unless  kernel.order_depth c! ;

private
\ FORTH-WORDLIST is not replaced while it stands alone, since no word would be left to undo that.
: search-first ( wid -- )
  kernel.order_depth @ forth-alone = if also then  first-slot c! ; inlined
optimize-size

public
\ Make a word list, and define a word that puts it in place of the one that is searched first.
: vocabulary ( "name" -- )  wordlist constant does> [ kernel.code_start @ ] search-first ;

private
\ Where a vocabulary jumps to has been left on the stack.
: named-wordlist ( xt -- wid | 0 )  dup does-target literal = if 1+ c@ else drop 0 then ; inlined
: .wordlist ( wid -- )
  dup forth-wordlist = if  drop ." forth " exit  then
  newest-name begin ?dup while
    2dup name>xt named-wordlist = if  nip name>text type-word exit  then  (older)
  repeat . ;

public
\ Show the search order, first to last, and then the word list that new words go into.
: order ( -- )
  get-order begin ?dup while  swap .wordlist 1-  repeat  ." current: " get-current .wordlist ;

kernel.ENVIRONMENT_WORDLIST kernel.current c!
\ The most word lists that the search order can hold.
: wordlists ( -- n )  kernel.MAX_ORDER ;
