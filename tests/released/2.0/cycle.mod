# A store that trades for ever.
param price; param stock_init := 1;
var stock >= 0, <= 7; var stock_prev; var buy >= 0, <= 2; var sell >= 0, <= 3;
maximize profit: price * sell - 1.1 * price * buy;
s.t. kept: stock = 0.97 * stock_prev + buy - sell;
