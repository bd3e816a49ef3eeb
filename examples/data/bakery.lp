\ How many batches of each to bake. Every variable is at least 0 by default.
Maximize
 profit: 3 bread + 5 cake + 2 buns
Subject To
 flour: 2 bread + cake + buns <= 10
 oven:  bread + 3 cake + 2 buns <= 12
Bounds
 cake <= 3
End
