%GBLDEF ; The collation of a global. There is only M's own, which is number 0.
 QUIT
 ;
get(global,region) QUIT "0,0,0"
set(global,numbersAsText,collation) QUIT '$GET(numbersAsText)&'$GET(collation)&'$DATA(@global)
kill(global) QUIT '$DATA(@global)
