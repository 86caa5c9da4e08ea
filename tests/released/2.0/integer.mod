# Whole crates, made in batches, with no way to fall short.
param need; param price;
var crates integer, >= 0, <= 6; var crates_prev; var batches integer, >= 0, <= 2;
minimize cost: price * batches + 0.5 * crates;
s.t. kept: crates = crates_prev + 2 * batches - need;
