%GC ; Copies a global, or a subtree of one
 NEW %from,%shows,%to
 WRITE !,"Global copy",!
 SET %shows=$$YES^%GSEL("Show copied nodes")
 FOR  READ "From global ^",%from,! QUIT:%from=""  READ "To global   ^",%to,! DO:%to'="" COPY
 QUIT
 ;
COPY NEW $ETRAP,%depth,%node,%nodes
 SET $ETRAP="WRITE $PIECE($ZSTATUS,"","",3,99),!! SET $ECODE="""""
 SET:$EXTRACT(%from)'="^" %from="^"_%from SET:$EXTRACT(%to)'="^" %to="^"_%to
 SET %from=$NAME(@%from),%to=$NAME(@%to),%depth=$QLENGTH(%from)
 IF '$DATA(@%from) WRITE "Global ",%from," does not exist.",!! QUIT
 IF $DATA(@%to) WRITE "Global ",%to," already exists.",!! QUIT
 MERGE @%to=@%from
 SET %node=$$FIRST^%GSEL(%from)
 FOR %nodes=0:1 QUIT:%node=""  QUIT:$NAME(@%node,%depth)'=%from  SET %node=$QUERY(@%node)
 IF %shows ZWRITE @$SELECT($QLENGTH(%to):$EXTRACT(%to,1,$LENGTH(%to)-1)_",*)",1:%to)
 WRITE "Total ",$$COUNT^%RSEL(%nodes,"node")," copied.",!!
 QUIT
