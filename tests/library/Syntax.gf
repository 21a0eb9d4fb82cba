interface Syntax = open Shared in {
  oper
    Phrase, Nominal, Noun, Determiner, Adjective, Preposition : Type ;
    Clause : Type = {s : Time => Polarity => Order => Str} ;
    because, and : Str ;
    unsaid : Nominal -> Nominal ;
    predicate : Nominal -> Phrase -> Clause ;
    phrase : Verb -> Phrase ;
    object : Preposition -> Nominal -> Phrase -> Phrase ;
    modal : Verb -> Phrase -> Phrase ;
    adverb : Str -> Phrase -> Phrase ;
    governed : Preposition -> Nominal -> Str ;
    determine : Determiner -> Noun -> Nominal ;
    modify : Adjective -> Noun -> Noun ;
    definite : Number -> Determiner ;
}
