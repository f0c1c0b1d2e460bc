%LCLCOL ; The collation of locals. There is only M's own, which is number 0.
 QUIT
 ;
get() QUIT 0
getncol() QUIT 1
getnct() QUIT 0
set(collation,nullFirst,numbersAsText) QUIT '$GET(collation)&$GET(nullFirst,1)&'$GET(numbersAsText)
