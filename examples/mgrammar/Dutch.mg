# A controlled M-grammar of Dutch, attuned to English.mg.
# A clause is built with its verb after the object, where it stays under "dat". In a main clause a
# transformation moves the verb: to second place in a statement, and to first place in a question.

attribute number = sg | pl ;
attribute gender = common | neuter ;
attribute frame = intransitive | transitive | reporting ;

category N, CN {number, gender} ;
category NP, VP {number} ;
category V {frame, number} ;
category Det, A, Adv, Conj, CL, SUB, S ;
start S ;

# Basic expressions. An attribute that is left out has any value.

basic Child = N{gender=neuter}["kind"] ;
basic Dog = N{gender=common}["hond"] ;
basic Bank = N{gender=common}["bank"] ;
basic Shore = N{gender=common}["oever"] ;
basic Small = A["klein"] ;
basic Old = A["oud"] ;
basic Today = Adv["vandaag"] ;
basic Sleep = V{frame=intransitive}["slapen"] ;
basic See = V{frame=transitive}["zien"] ;
basic Think = V{frame=reporting}["denken"] ;

# Noun phrases

subgrammar NounPhrase head N export NP
    control Project Modify* (One | Many) ;

transformation Project = $noun:N{number=$n, gender=$g} <=> CN{number=$n, gender=$g}[$noun] ;
rule Modify = $noun:CN{number=$n, gender=$g}, $adjective:A
    <=> CN{number=$n, gender=$g}[$adjective $noun] ;
rule One = $noun:CN{number=sg, gender=common} <=> NP{number=sg}[Det["de"] $noun]
         | $noun:CN{number=sg, gender=neuter} <=> NP{number=sg}[Det["het"] $noun] ;
rule Many = $noun:CN{number=pl} <=> NP{number=pl}[Det["de"] $noun] ;

# Clauses

subgrammar Clause head V export CL
    control (Alone | Object | Dat) Subject When? ;

rule Alone = $verb:V{frame=intransitive, number=$n} <=> VP{number=$n}[$verb] ;
rule Object = $verb:V{frame=transitive, number=$n}, $object:NP <=> VP{number=$n}[$object $verb] ;
rule Dat means That = $verb:V{frame=reporting, number=$n}, $clause:CL
    <=> VP{number=$n}[$verb SUB[Conj["dat"] $clause]] ;
rule Subject = VP{number=$n}[$rest...], $subject:NP{number=$n} <=> CL[$subject $rest...] ;
rule When = CL[$subject $rest...], $adverb:Adv <=> CL[$subject $adverb $rest...] ;

# Sentences

subgrammar Sentence head CL export S
    control (State | Topic) VerbSecond | Ask VerbFirst ;

rule State = CL[$rest...] <=> S[$rest...] ;
rule Topic = CL[$rest...], $adverb:Adv <=> S[$adverb $rest...] ;
rule Ask = CL[$rest...] <=> S[$rest...] ;
transformation VerbSecond = S[$first $middle... $verb:V $end...] <=> S[$first $verb $middle... $end...] ;
transformation VerbFirst = S[$middle... $verb:V $end...] <=> S[$verb $middle... $end...] ;

# The surface: which S-trees are finished, and how they are spelled

surface S = NP V Adv? NP? SUB? | Adv? V NP Adv? NP? SUB? ;
surface CL = NP Adv? NP? V SUB? ;
surface SUB = Conj CL ;
surface NP{number=$n} = Det CN{number=$n} ;
surface CN{number=$n, gender=$g} = N{number=$n, gender=$g} | A CN{number=$n, gender=$g} ;

word "de" = Det["de"] ;
word "het" = Det["het"] ;
word "dat" = Conj["dat"] ;
word "kind" = N{number=sg, gender=neuter}["kind"] ;
word "kinderen" = N{number=pl, gender=neuter}["kind"] ;
word "hond" = N{number=sg, gender=common}["hond"] ;
word "honden" = N{number=pl, gender=common}["hond"] ;
word "bank" = N{number=sg, gender=common}["bank"] ;
word "banken" = N{number=pl, gender=common}["bank"] ;
word "oever" = N{number=sg, gender=common}["oever"] ;
word "oevers" = N{number=pl, gender=common}["oever"] ;
word "kleine" = A["klein"] ;
word "oude" = A["oud"] ;
word "vandaag" = Adv["vandaag"] ;
word "slaapt" = V{frame=intransitive, number=sg}["slapen"] ;
word "slapen" = V{frame=intransitive, number=pl}["slapen"] ;
word "ziet" = V{frame=transitive, number=sg}["zien"] ;
word "zien" = V{frame=transitive, number=pl}["zien"] ;
word "denkt" = V{frame=reporting, number=sg}["denken"] ;
word "denken" = V{frame=reporting, number=pl}["denken"] ;
