\ What several modules need to read and make headers. kernel/word.inc has the layout.

optimize-if-roomy private
: packed? ( nt -- flag )  kernel.name_index @ u< 0= ; inlined
: name>text ( nt -- c-addr u )
  dup packed? if  (unpack) exit  then  dup kernel.HEADER_NAME + swap name>flags kernel.NAME_LENGTH and ;

optimize-size
\ A definition that is still open has a header already, but is not a word yet.
: newest-name ( -- nt )
  kernel.latest @  kernel.defining c@ kernel.definition_named c@ and if (older) then ;
: check-name ( u -- u )  dup -16 throw-unless  dup kernel.NAME_LENGTH u> -19 throw-if ;
\ What stands for the token of a name in a chain of headers, or 0 if it is not there.
: chain-value ( c-addr u nt -- x | 0 )  (search-chain) dup if name>xt then ; inlined
\ Write a header at nt, and put it first in the chain that the cell at a-addr holds.
: link-name ( c-addr u x a-addr nt -- )
  >r  dup @ r@ !  r@ swap !  r@ kernel.HEADER_XT + !
  r@ kernel.HEADER_FLAGS + c!  r> name>text cmove ;
