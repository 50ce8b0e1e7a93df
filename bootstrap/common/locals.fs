\ What the compiler knows of the open definition's locals, besides their names. A quotation puts it aside.

private
create local-state inlined  4 allot
local-state 4 (transient)
\ The number of the local that comes from deepest in the stack: the first, or the last. It is
\ negative until the declaration has ended.
local-state constant deepest-local inlined
\ In a quotation: the newest local of the definitions around it, or 0.
local-state 2 + constant outer-local inlined
: in-quotation? ( -- flag )  kernel.habits c@ kernel.IN_QUOTATION and 0<> ;
