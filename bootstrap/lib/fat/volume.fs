\ Finding the file system on a card, and where its parts lie.

private
variable is-mounted
variable is-fat32
variable cluster-sectors
variable root-entries
create table-start  4 allot
create root-start  4 allot
create data-start  4 allot
create #clusters  4 allot
\ It is 0 for FAT16, whose first folder lies apart from the clusters.
create root-cluster  4 allot
\ Where the search for a free cluster goes on.
create next-free  4 allot
\ The sector of FAT32 that counts the free clusters, for as long as it does. Else 0.
create count-sector  4 allot

: boot@ ( u -- x )  data-bytes + @ ;
: boot-c@ ( u -- char )  data-bytes + c@ ;
: boot-d@ ( u -- ud )  data-bytes + card-d@ ;
\ The field at u2 is used if the narrow one at u1 is 0.
: either-field ( u1 u2 -- ud )  swap boot@ ?dup if  nip 0  else  boot-d@  then ;
: table-sectors ( -- ud )  22 36 either-field ;
: entries/sector ( -- u )  is-fat32 @ if 128 else 256 then ;

: boot-sector? ( -- flag )
  11 boot@ /sector =  510 boot@ $aa55 = and  16 boot-c@ 1- 2 u< and  14 boot@ 0<> and
  13 boot-c@ dup cluster-sectors !  dup dup 1- and 0= and 0<> and ;
: note-layout ( ud -- )
  22 boot@ 0= is-fat32 !  17 boot@ root-entries !  table-sectors 16 boot-c@ 1 = if  2drop 0 0  then second-table 2!
  2dup 14 boot@ 0 d+  2dup table-start 2!  table-sectors d+ second-table d+@  2dup root-start 2!
  root-entries @ 15 + 4 rshift 0 d+ data-start 2!
  19 32 either-field d+ data-start 2@ d-less cluster-sectors @ ud/mod #clusters 2! drop ;
\ With fewer clusters it is FAT12. FAT32 may say that only one of its tables is in use.
: layout-suits? ( -- flag )
  is-fat32 @ if  40 boot-c@ 128 <  else  #clusters 2@ 0= swap 4085 65525 within and  then
  #clusters 2@ 1 0 d+ entries/sector ud/mod table-sectors d-below? nip and ;
: note-fat32 ( ud -- )
  44 boot-d@ root-cluster 2!  48 boot@ 0 d+ 2dup data-sector drop
  0 boot@ $5252 = if  492 boot-d@ next-free 2!  488 boot-d@ and 1+ if  2dup count-sector 2!  then then 2drop ;
: volume? ( ud -- flag )
  2dup data-sector drop  boot-sector? if  2dup note-layout layout-suits?  else  0  then
  dup is-fat32 @ and if  -rot note-fat32  else  nip-two  then ;
: partition ( u -- ud )  0 0 data-sector drop  16 * 454 + boot-d@ ;
\ A sector that a card does not have ends the search, so only what looks like a partition is tried.
: partition? ( u -- flag )
  dup partition rot 16 * 446 + boot-c@ $7f and 0=  510 boot@ $aa55 = and if  volume?  else  2drop 0  then ;

: mount ( -- )
  data-buffer drop-buffer  table-buffer drop-buffer  need-card
  0 0 root-cluster 2!  0 0 count-sector 2!  0 0 next-free 2!
  0 0 volume?  4 0 do  dup 0= if  drop i partition?  then  loop  -283 throw-unless  true is-mounted ! ; never-native
\ Before a change. The count of free clusters is marked as unknown, and a PC then counts them again.
: prepare-to-write ( -- )
  check-unprotected  count-sector 2@ or if
    count-sector 2@ data-sector 488 + 4 $ff fill  data-changed put-data-back  0 0 count-sector 2!
  then ;
