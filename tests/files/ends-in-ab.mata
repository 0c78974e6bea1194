# Words that end in ab
@NFA-explicit
%Alphabet-auto
%Initial q0 q1
%Final "the end"
q0 a q0
q0 b q0
q0 a q2
q1 a q2
q2 b "the end"
