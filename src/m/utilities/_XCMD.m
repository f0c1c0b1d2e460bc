%XCMD ; Runs the words of the command line as a line of M
 XECUTE $ZCMDLINE
 QUIT
 ;
LOOP ; Runs --xec=/code/ for each line of input, which is in %l with its number in %NR, between --before and --after
 NEW %l,%NR
 XECUTE $$OPTION("before")
 FOR %NR=1:1 READ %l QUIT:$ZEOF  XECUTE $$OPTION("xec")
 XECUTE $$OPTION("after")
 QUIT
 ;
OPTION(name) ; The first character of the value is its delimiter
 NEW rest
 SET rest=$PIECE($ZCMDLINE,"--"_name_"=",2,999)
 QUIT $PIECE(rest,$EXTRACT(rest),2)
