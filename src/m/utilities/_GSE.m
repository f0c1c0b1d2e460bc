%GSE ; Shows the nodes whose values hold a text
 NEW %ZG,device,io,matches,name,node,nodes,text
 WRITE !,"Global Search for Every Occurrence",!
 SET io=$IO,device=$$DEVICE^%RSEL()
 FOR  DO ^%GSEL QUIT:'%ZG  READ "Find string: ",text,! DO:text'="" SEARCH
 CLOSE:device'=$PRINCIPAL device
 QUIT
 ;
SEARCH SET name="" USE device
 FOR  SET name=$ORDER(%ZG(name)) QUIT:name=""  DO
 . WRITE !,name,! SET node=$$FIRST^%GSEL(name),matches=0
 . FOR nodes=0:1 QUIT:node=""  DO:@node[text  SET node=$QUERY(@node)
 . . WRITE node," ",?16,@node,! SET matches=matches+$LENGTH(@node,text)-1
 . WRITE !,"Total ",matches," matches found in ",$$COUNT^%RSEL(nodes,"node"),".",!
 USE io
 QUIT
