# A controlled M-grammar of English, attuned to Dutch.mg.
# In a question, the transformation DoSupport moves the verb's inflection to the front.

attribute number = sg | pl ;
attribute frame = intransitive | transitive | reporting ;
attribute form = finite | bare ;

category N, CN, NP, Aux {number} ;
category V {frame, form, number} ;
category VP {number} ;
category Det, A, Adv, Conj, CL, SUB, S ;
start S ;

# Basic expressions. An attribute that is left out has any value.

basic Child = N["child"] ;
basic Dog = N["dog"] ;
basic Bank, Shore = N["bank"] ;
basic Small = A["small"] ;
basic Old = A["old"] ;
basic Today = Adv["today"] ;
basic Sleep = V{frame=intransitive, form=finite}["sleep"] ;
basic See = V{frame=transitive, form=finite}["see"] ;
basic Think = V{frame=reporting, form=finite}["think"] ;

# Noun phrases

subgrammar NounPhrase head N export NP
    control Project Modify* (One | Many) ;

transformation Project = $noun:N{number=$n} <=> CN{number=$n}[$noun] ;
rule Modify = $noun:CN{number=$n}, $adjective:A <=> CN{number=$n}[$adjective $noun] ;
rule One = $noun:CN{number=sg} <=> NP{number=sg}[Det["the"] $noun] ;
rule Many = $noun:CN{number=pl} <=> NP{number=pl}[Det["the"] $noun] ;

# Clauses

subgrammar Clause head V export CL
    control (Alone | Object | That) Subject When? ;

rule Alone = $verb:V{frame=intransitive, number=$n} <=> VP{number=$n}[$verb] ;
rule Object = $verb:V{frame=transitive, number=$n}, $object:NP <=> VP{number=$n}[$verb $object] ;
rule That = $verb:V{frame=reporting, number=$n}, $clause:CL
    <=> VP{number=$n}[$verb SUB[Conj["that"] $clause]] ;
rule Subject = VP{number=$n}[$rest...], $subject:NP{number=$n} <=> CL[$subject $rest...] ;
rule When = CL[$rest...], $adverb:Adv <=> CL[$rest... $adverb] ;

# Sentences

subgrammar Sentence head CL export S
    control State | Topic | Ask DoSupport ;

rule State = CL[$rest...] <=> S[$rest...] ;
rule Topic = CL[$rest...], $adverb:Adv <=> S[$adverb $rest...] ;
rule Ask = CL[$rest...] <=> S[$rest...] ;
transformation DoSupport = S[$subject V{frame=$f, form=finite, number=$n}[$stem] $rest...]
    <=> S[Aux{number=$n}["do"] $subject V{frame=$f, form=bare, number=$n}[$stem] $rest...] ;

# The surface: which S-trees are finished, and how they are spelled

surface S = Adv? Aux? NP V NP? SUB? Adv? ;
surface CL = NP V NP? SUB? Adv? ;
surface SUB = Conj CL ;
surface NP{number=$n} = Det CN{number=$n} ;
surface CN{number=$n} = N{number=$n} | A CN{number=$n} ;

word "the" = Det["the"] ;
word "that" = Conj["that"] ;
word "does" = Aux{number=sg}["do"] ;
word "do" = Aux{number=pl}["do"] ;
word "child" = N{number=sg}["child"] ;
word "children" = N{number=pl}["child"] ;
word "dog" = N{number=sg}["dog"] ;
word "dogs" = N{number=pl}["dog"] ;
word "bank" = N{number=sg}["bank"] ;
word "banks" = N{number=pl}["bank"] ;
word "small" = A["small"] ;
word "old" = A["old"] ;
word "today" = Adv["today"] ;
word "sleeps" = V{frame=intransitive, form=finite, number=sg}["sleep"] ;
word "sleep" = V{frame=intransitive, form=finite, number=pl}["sleep"] ;
word "sleep" = V{frame=intransitive, form=bare}["sleep"] ;
word "sees" = V{frame=transitive, form=finite, number=sg}["see"] ;
word "see" = V{frame=transitive, form=finite, number=pl}["see"] ;
word "see" = V{frame=transitive, form=bare}["see"] ;
word "thinks" = V{frame=reporting, form=finite, number=sg}["think"] ;
word "think" = V{frame=reporting, form=finite, number=pl}["think"] ;
word "think" = V{frame=reporting, form=bare}["think"] ;
