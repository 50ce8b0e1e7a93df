\ The table of clusters, and a place in one chain of them.

private  optimize-speed
: without-low-byte ( ud1 -- ud2 )  swap 8 rshift over 8 lshift or swap 8 rshift ;
optimize-speed
: table-entry ( ud -- addr )
  is-fat32 @ if  2dup d+  then  over $ff and cells -rot  without-low-byte table-start d+@ table-buffer fetch-sector + ; never-native
: link@ ( ud1 -- ud2 )  table-entry  is-fat32 @ if  card-d@ $0fff and  else  @ 0  then ;
optimize-size
: link! ( ud1 ud2 -- )
  table-entry  true table-buffer !
  is-fat32 @ if  >r $0fff and r@ cell+ @ $f000 and or r> card-d!  else  nip !  then ;
: end-chain ( ud -- )  true true 2swap link! ;
optimize-speed
: cluster? ( ud -- flag )  -2 true d+ #clusters 2@ d-below? ;
: first-sector ( ud1 -- ud2 )  -2 true d+  cluster-sectors @ * swap cluster-sectors @ um* rot +  data-start d+@ ;

\ How many entries from this one on are in use, up to the end of their sector.
: used-entries ( addr -- u )
  0 [ table-buffer 6 + /sector + ] literal rot do
    i @  is-fat32 @ if  i cell+ @ $0fff and or  then  0= if leave then  1+
  is-fat32 @ 2 and 2 + +loop ;

optimize-size
: new-cluster ( -- ud )
  2 0 do
    begin  next-free 2@ cluster? while
      next-free 2@ table-entry used-entries ?dup 0= if  next-free 2@ 2dup end-chain unloop exit  then
      next-free position+!
    repeat  2 0 next-free 2!
  loop  -273 throw ;
: free-chain ( ud -- )
  begin  2dup cluster? while  2dup link@ 2swap 0 0 2swap link!  repeat  2drop put-table-back ;
: clear-cluster ( ud -- ud )
  cluster-sectors @ 0 do  2dup first-sector i 0 d+ blank-sector drop  loop  put-data-back ;

\ The chain's first cluster, and the one that has been reached: its number, its place in the chain, its first sector.
create chain-start  4 allot
create at-cluster  4 allot
create at-position  4 allot
create at-sector  4 allot
\ What to do at the end of the chain.
0 constant stays-short inlined
1 constant grows inlined
2 constant grows-blank inlined
variable chain-habit

: reach-cluster ( ud -- )  2dup cluster? -284 throw-unless  2dup at-cluster 2!  first-sector at-sector 2! ;
: start-chain ( ud -- )  2dup chain-start 2!  0 0 at-position 2!  2dup or if  reach-cluster  else  2drop  then ; never-native
: next-cluster ( -- flag )
  at-cluster 2@ link@  2dup cluster? 0= if
    drop $fff8 u< -284 throw-if  chain-habit @ 0= if  0 exit  then
    new-cluster  chain-habit @ grows-blank = if clear-cluster then  2dup at-cluster 2@ link!
  then
  reach-cluster  cluster-sectors @ 9 lshift dup 0= negate at-position d+@ at-position 2!  true ; never-native
optimize-speed
\ The sector that has the chain's byte ud1.
: locate ( ud1 -- ud2 true | 0 )
  chain-start 2@ or -284 throw-unless  2dup at-position 2@ d-below? if  chain-start 2@ start-chain  then
  begin  2dup at-position 2@ d-less  swap 9 rshift tuck cluster-sectors @ u< 0= or while
    drop next-cluster 0= if  2drop 0 exit  then
  repeat  nip-two 0 at-sector d+@ true ; never-native
