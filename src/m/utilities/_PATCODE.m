%PATCODE ; Chooses among the pattern tables that VIEW "PATLOAD" has read
 QUIT
 ;
get() QUIT $VIEW("PATCODE")
 ;
set(table) ; 0 if there is no such table
 NEW $ETRAP
 SET $ETRAP="SET $ECODE="""" QUIT 0"
 VIEW "PATCODE":table
 QUIT 1
