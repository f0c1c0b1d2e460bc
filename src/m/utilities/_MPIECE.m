%MPIECE(text,old,new) ; Replaces each run of one delimiter, by default spaces and tabs, with another
 NEW at,pieces,result
 SET *pieces=$$SPLIT(text,.old),result=$GET(pieces(1))
 FOR at=2:1 QUIT:'$DATA(pieces(at))  SET result=result_$GET(new," ")_pieces(at)
 QUIT result
 ;
SPLIT(text,delimiter) ; An alias of an array of the pieces that are not empty
 NEW at,between,count,pieces
 SET between=$GET(delimiter)
 IF between="" SET between=" ",text=$TRANSLATE(text,$CHAR(9)," ")
 FOR at=1:1:$LENGTH(text,between) SET:$PIECE(text,between,at)'="" pieces($INCREMENT(count))=$PIECE(text,between,at)
 QUIT *pieces
