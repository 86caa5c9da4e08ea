-- The protocol's totals under a name of their own, so that they can stand beside converged SDDP.
UPDATE totals SET policy = 'sddp-protocol';
SELECT * FROM totals;
