%G ; Lists the nodes of globals, as ZWRITE does
 NEW %answer,%device,%io
 SET %io=$IO,%device=$$DEVICE^%RSEL()
 FOR  USE %io READ !,"List ^",%answer,! QUIT:%answer=""  DO LIST
 CLOSE:%device'=$PRINCIPAL %device
 QUIT
 ;
LIST NEW $ETRAP,%found,%name
 SET $ETRAP="USE %io WRITE !,$PIECE($ZSTATUS,"","",3,99),! SET $ECODE="""""
 IF %answer="?" WRITE "Give a global as ZWRITE takes it, such as A or A(1:5,*). ?D lists the globals, and Return ends.",! QUIT
 IF $ZCONVERT(%answer,"U")="?D" DO ^%GD QUIT
 USE %device
 IF %answer["("!(%answer["|") ZWRITE @($SELECT($EXTRACT(%answer)="^":"",1:"^")_%answer) QUIT
 DO FIND^%GSEL(%answer,.%found)
 IF '%found USE %io WRITE "No global matches ",%answer,! QUIT
 SET %name="" FOR  SET %name=$ORDER(%found(%name)) QUIT:%name=""  ZWRITE @%name
 QUIT
