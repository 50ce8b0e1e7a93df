\ The Floating-Point word set. tests/float/ holds its results against Rust's.
require float
require exception
require string
require environment

: thrown ( "ccc<tilde>" -- n )  [char] ~ parse ['] evaluate catch  dup if nip nip then ;

\ The stack
T{ 1e 2e fswap -> 2e 1e }T
T{ 1e 2e 3e frot -> 2e 3e 1e }T
T{ 1e 2e fover fdup -> 1e 2e 1e 1e }T
T{ 1e 2e fdrop fdepth -> 1e 1 }T
T{ 1e 2e f2dup ftuck fnip -> 1e 2e 2e 2e }T
: flood  begin 1e again ;
T{ 7e ' flood catch fdepth -> 7e -44 1 }T
T{ thrown fdrop~  thrown 1e f+~  thrown 1e 2e frot~  thrown fsin~ fdepth -> -45 -45 -45 -45 0 }T
: spoil  1e 2e 5 throw ;
T{ 7e ' spoil catch -> 7e 5 }T
T{ s" floating-stack" environment? s" max-float" environment? -> 32 true 3.4028235e38 true }T

\ Literals
T{ 1.5e0 15E-1 +.15e+1 -> 1.5e 1.5e 1.5e }T
T{ 1e99 -1e-99 -> 1e 0e f/ 0e fnegate }T
T{ 1e99999 0e99999 1e-99999 -> 1e99 0e 0e }T
T{ hex 1e decimal -> 30 }T
T{ thrown 1ee~  thrown e5~  thrown 1d0~  thrown 1.5e0x~ -> -13 -13 -13 -13 }T
: constants  2.5e [ 1e 4e f/ ] fliteral ;
T{ constants -> 2.5e 0.25e }T
T{ s" 1+2" >float  s" -.5D-1" >float  s"   " >float -> 100e -0.05e 0e true true true }T
T{ s" ." >float  s" 1 " >float  s" 1e1." >float  s" +-1" >float  s" 1e+-1" >float -> 0 0 0 0 0 }T

\ Defining words
1.25e fconstant gain  fvariable level  2e fvalue scale
: louder  level f@ scale f* gain f+ level f!  scale 1e f+ to scale ;
T{ level f@ -> 0e }T
T{ louder louder level f@ scale -> 5e 4e }T
T{ 8e to scale scale -> 8e }T
0 ffield: one  sffield: other  dffield: wide  constant /record
T{ 100 one 100 other 100 wide /record -> 100 104 108 16 }T
T{ 3 floats 3 sfloats 3 dfloats  1 float+ 1 sfloat+ 1 dfloat+ -> 12 12 24 5 5 9 }T
T{ here falign sfalign dfalign here -  1 faligned sfaligned dfaligned -> 0 1 }T
create pair 1e f, 2e f,
T{ 3e pair sf!  pair sf@ pair float+ f@ -> 3e 2e }T

\ Conversions
T{ -2.9e f>s  65535.9e f>s  -32768.5e f>s -> -2 65535 -32768 }T
T{ thrown 65536e f>s~  thrown -32769e f>s~  thrown 5e9 f>d~  thrown -2.2e9 f>d~  thrown 0e 0e f/ f>d~ -> -11 -11 -11 -11 -11 }T

\ Comparisons
0e 0e f/ fconstant nan
T{ 1e 2e fmax  1e 2e fmin  nan 3e fmax  3e nan fmin -> 2e 1e 3e 3e }T
T{ 1e 1.1e 0.2e f~  1e 1.3e 0.2e f~  0e -0e 0e f~  100e 101e -0.01e f~  1e 2e -0.01e f~ -> true false false true false }T

T{ 1e 2e f<  1e 2e f<=  1e 2e f>=  1e 2e f=  1e 2e f<>  -1e f0<  -0e f0=  1e f0> -> true true false false true true true true }T

\ Each of the rest, where its result is exact
T{ 2e 1e f>  1e 1e f>  -70000.9e f>d -> true false -70000. }T
T{ 7. d>f 2e f- 2e f/ fnegate fabs  -2.5e floor  -2.5e fround  -2.9e ftrunc  9e fsqrt  float -> 2.5e -3e -2e -2e 3e 4 }T
T{ 1.5e pad df!  pad df@  pad 6 + @ -> 1.5e $3ff8 }T
T{ 0e fsin 0e fcos 0e ftan 0e fsincos -> 0e 1e 0e 0e 1e }T
T{ 1e fasin 2e f*  -1e facos  1e fatan 4e f*  0e -1e fatan2 -> pi pi pi pi }T
T{ 0e fexp 0e fexpm1 1e fln 0e flnp1 1000e flog 3e falog 2e 10e f** -> 1e 0e 0e 0e 3e 1000e 1024e }T
T{ 0e fsinh 0e fcosh 99e ftanh 0e fasinh 1e facosh 1e fatanh -> 0e 1e 1e 0e 0e 1e99 }T
T{ s" floating" environment? s" floating-ext" environment? -> true true true true }T

\ Digits
create digits 8 allot
: shown ( u -- c-addr u n flag1 flag2 ) ( F: r -- )  digits swap 2dup represent ;
: is ( c-addr1 u1 n flag1 flag2 c-addr2 u2 -- n flag1 flag2 0 )  2>r 2>r -rot 2r> 2swap 2r> compare ;
T{ -99.96e 3 shown s" 100" is -> 3 true true 0 }T
T{ 0.125e 2 shown s" 12" is -> 0 false true 0 }T
T{ 0e 2 shown s" 00" is -> 1 false true 0 }T
T{ -1e99 4 shown s" inf " is -> 0 true false 0 }T
T{ nan 3 shown s" nan" is -> 0 false false 0 }T
T{ precision  0 set-precision precision  99 set-precision precision -> 7 1 32 }T

\ Floats that cross branches, loops and calls
: sum-all ( -- ) ( F: r1 ... rn -- r )  begin fdepth 1 > while f+ repeat ;
T{ 1e 2e 3e 4e sum-all -> 10e }T
: count-up ( n -- ) ( F: -- r1 ... rn )  0 ?do i s>f loop ;
T{ 12 count-up sum-all -> 66e }T
: eaten ( -- ) ( F: -- r )  1e 2e 3e 4e  3 0 do f* loop ;
T{ eaten -> 24e }T
: unevenly ( -- ) ( F: -- r )  2 0 do  1e i if 2e then  loop  f+ f+ ;
T{ unevenly -> 4e }T
: power ( u -- ) ( F: r1 -- r2 )  ?dup if  fdup 1- recurse f*  else  fdrop 1e  then ;
T{ 2e 20 power -> 1048576e }T
: crowd ( -- ) ( F: r1 -- r2 )  2 0 do  11 0 do fdup 1e f+ loop  fdup fdup fdup fdup fdup fdup fdup fdup fdup fdup
  21 0 do f+ loop  loop ;
T{ 0e crowd -> 4048e }T
