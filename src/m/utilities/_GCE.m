%GCE ; Changes a text to another in the values of globals
 NEW %ZG,at,changes,device,io,name,new,node,nodes,now,old,shows,was
 WRITE !,"Global Change Every occurrence",!
 FOR  DO ^%GSEL QUIT:'%ZG  READ !,"Old string: ",old,! DO:old'="" CHANGE
 QUIT
 ;
CHANGE READ "New string: ",new
 SET shows=$$YES^%GSEL("Show changed nodes"),io=$IO,device=$SELECT(shows:$$DEVICE^%RSEL(),1:io),name=""
 FOR  SET name=$ORDER(%ZG(name)) QUIT:name=""  DO
 . WRITE name,! SET node=$$FIRST^%GSEL(name),changes=0
 . FOR nodes=0:1 QUIT:node=""  SET was=@node DO:was[old  SET node=$QUERY(@node)
 . . SET now=$PIECE(was,old) FOR at=2:1:$LENGTH(was,old) SET now=now_new_$PIECE(was,old,at),changes=changes+1
 . . SET @node=now
 . . IF shows USE device WRITE node,!,"Was : ",was,!,"Now : ",now,!! USE io
 . WRITE !,changes," changes made in total ",$$COUNT^%RSEL(nodes,"node"),".",!
 CLOSE:device'=io device
 USE io
 QUIT
