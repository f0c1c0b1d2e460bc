%GD ; Lists the names of globals
 NEW answer,found
 WRITE !,"Global Directory",!
 FOR  READ !,"Global ^",answer,! QUIT:answer=""  DO
 . IF answer="?" WRITE "Give a name, a pattern with * and ?, or a range such as A:M. Return ends.",! QUIT
 . KILL found DO FIND^%GSEL($SELECT($ZCONVERT(answer,"U")="?D":"*",1:answer),.found),LIST^%GSEL(.found)
 . WRITE:$X ! WRITE "Total of ",$$COUNT^%RSEL(found,"global"),".",!
 QUIT
