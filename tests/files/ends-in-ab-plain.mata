@NFA
%Alphabet a b
%States p q r s
%Initial p
%Final s
p a p
p b p
p () q
q a r
r b s
