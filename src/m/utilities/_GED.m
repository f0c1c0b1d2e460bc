%GED ; Edits a global, or a subtree of one, as lines of ZWR in $EDITOR
 NEW %answer
 FOR  READ !,"Edit ^",%answer,! QUIT:%answer=""  DO EDIT($SELECT($EXTRACT(%answer)="^":"",1:"^")_%answer)
 QUIT
 ;
EDIT(%root) ;
 NEW $ETRAP,after,before,file,io,line,node,value
 SET io=$IO,file="ged"_$JOB_".zwr"
 SET $ETRAP="DO:$STACK="_$STACK_" FAILED^%GED"
 SET %root=$NAME(@%root),node=$$FIRST^%GSEL(%root)
 OPEN file:(NEWVERSION:STREAM:NOWRAP) USE file
 FOR  QUIT:node=""  QUIT:$NAME(@node,$QLENGTH(%root))'=%root  SET before(node)=@node WRITE node,"=",$ZWRITE(@node),! SET node=$QUERY(@node)
 CLOSE file USE io
 ZSYSTEM "${EDITOR:-vi} "_file
 IF $ZSYSTEM WRITE "The editor failed, so nothing was changed.",! OPEN file CLOSE file:DELETE QUIT
 OPEN file:(RECORDSIZE=1048576) USE file
 FOR  READ line QUIT:$ZEOF  IF line'="" DO SPLIT^%GI(line,.node,.value) SET after(node)=value
 CLOSE file:DELETE USE io
 SET node="" FOR  SET node=$ORDER(before(node)) QUIT:node=""  IF '$DATA(after(node)) ZKILL @node WRITE "Deleted ",node,!
 FOR  SET node=$ORDER(after(node)) QUIT:node=""  IF '$DATA(before(node))!($GET(before(node))'=after(node)) SET @node=after(node) WRITE "Set ",node,!
 QUIT
 ;
FAILED CLOSE file USE io WRITE $PIECE($ZSTATUS,",",3,99),!,"Any edits are in ",file,!
 SET $ECODE=""
 QUIT
