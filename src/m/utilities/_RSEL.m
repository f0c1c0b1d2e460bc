%RSEL ; Asks for routines, and gives %ZR(name)=directory, with their number in %ZR
 ; With %ZRSET defined, they go in ^%RSET($JOB,name) instead.
SRC KILL %ZR
 KILL:$DATA(%ZRSET) ^%RSET($JOB)
CALL ; Adds to those that are already there
 NEW answer
 SET %ZR=+$GET(%ZR)
 FOR  READ !,"Routine: ",answer,! QUIT:answer=""  DO ANSWER(answer)
 DO KEEP
 QUIT
 ;
OBJ GOTO SRC ; There is no object code apart from the source
 ;
SILENT(pattern,how) ; The same, for patterns with spaces between them
 NEW at
 KILL:$GET(how)'="CALL" %ZR
 SET %ZR=+$GET(%ZR)
 FOR at=1:1:$LENGTH(pattern," ") DO:$PIECE(pattern," ",at)'="" CHOOSE($PIECE(pattern," ",at))
 DO KEEP
 QUIT
 ;
KEEP IF $DATA(%ZRSET) MERGE ^%RSET($JOB)=%ZR KILL %ZR SET %ZR=^%RSET($JOB)
 QUIT
 ;
ANSWER(answer) ;
 NEW found
 IF $ZCONVERT(answer,"U")="?D" WRITE ! DO LIST(.%ZR) QUIT
 IF answer="?" DO  QUIT
 . WRITE "Give a name, a pattern with * and ?, or a range such as A:M.",!
 . WRITE "A - in front removes those routines. ?D lists the ones chosen, and Return ends.",!
 DO CHOOSE(answer,.found),LIST(.found)
 WRITE:$X ! WRITE "Current total of ",$$COUNT(%ZR,"routine"),".",!
 QUIT
 ;
CHOOSE(pattern,found) ;
 NEW name,removes
 SET pattern=$TRANSLATE(pattern," "),removes="-'"[$EXTRACT(pattern),name=""
 DO FIND($EXTRACT(pattern,removes+1,$LENGTH(pattern)),.found)
 FOR  SET name=$ORDER(found(name)) QUIT:name=""  DO
 . IF 'removes SET %ZR=%ZR+'$DATA(%ZR(name)),%ZR(name)=found(name)
 . ELSE  IF $DATA(%ZR(name)) SET %ZR=%ZR-1 KILL %ZR(name)
 QUIT
 ;
FIND(pattern,found) ; found(name)=directory. The first directory that has a routine is the one that counts.
 NEW at,directories,file,from,name,to
 SET directories=$VIEW("RTNDIRS"),from="",to="~"
 IF pattern[":" SET from=$TRANSLATE($PIECE(pattern,":"),"*"),to=$PIECE(pattern,":",2),to=$SELECT(to="":"~",1:$TRANSLATE(to,"*","~")),pattern="*"
 QUIT:$TRANSLATE(pattern,"%*?")'?.AN
 FOR at=1:1:$LENGTH(directories,$CHAR(0)) DO
 . ; The last directory has the utilities, which are found only by their %.
 . QUIT:at=$LENGTH(directories,$CHAR(0))&($EXTRACT(from_pattern)'="%")
 . FOR  SET file=$ZSEARCH($PIECE(directories,$CHAR(0),at)_"/"_$TRANSLATE(pattern,"%","_")_".m",255) QUIT:file=""  DO
 . . SET name=$TRANSLATE($ZPARSE(file,"NAME"),"_","%")
 . . IF name?1(1A,1"%").AN,from']name,name']to,'$DATA(found(name)) SET found(name)=$ZPARSE(file,"DIRECTORY")
 QUIT
 ;
LIST(names) ;
 NEW name
 SET name=""
 FOR  SET name=$ORDER(names(name)) QUIT:name=""  WRITE:$X>70 ! WRITE name,?$X\10+1*10
 QUIT
 ;
 ; For the utilities that work on the routines in %ZR:
COUNT(number,noun) QUIT number_" "_noun_$SELECT(number=1:"",1:"s")
FILE(name) QUIT %ZR(name)_$TRANSLATE(name,"%","_")_".m"
 ;
READ(name,lines) ; lines(n), with their number in lines
 NEW file,io,line
 KILL lines
 SET file=$$FILE(name),io=$IO,lines=0
 OPEN file:(READONLY:RECORDSIZE=1048576:CHSET="M") USE file
 FOR  READ line QUIT:$ZEOF  SET lines($INCREMENT(lines))=line
 CLOSE file USE io
 QUIT
 ;
DEVICE() ; Asks where output is to go, and opens it
 NEW device
 READ !,"Output device: <terminal>: ",device,!
 IF device="" QUIT $PRINCIPAL
 OPEN device:(NEWVERSION:STREAM:NOWRAP)
 QUIT device
