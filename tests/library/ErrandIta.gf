concrete ErrandIta of Errand = ErrandI with (Syntax = SyntaxIta) ** open Shared, Predef in {
  lin
    I = pronoun "io" "me" "mi" "mi" "me" (Ag Masc Sg P1) ;
    You = pronoun "tu" "te" "ti" "ti" "te" (Ag Masc Sg P2) ;
    He = pronoun "lui" "lui" "lo" "gli" ("glie" ++ BIND) (Ag Masc Sg P3) ;
    She = pronoun "lei" "lei" "la" "le" ("glie" ++ BIND) (Ag Fem Sg P3) ;
    We = pronoun "noi" "noi" "ci" "ci" "ce" (Ag Masc Pl P1) ;
    They = pronoun "loro" "loro" "li" "gli" ("glie" ++ BIND) (Ag Masc Pl P3) ;
    Book = noun "libr" Masc ;
    Letter = noun "letter" Fem ;
    Child = noun "bambin" Masc ;
    Small = adjective "piccol" ;
    New = adjective "nuov" ;
    Sleep = regular Have "dormire" ;
    Arrive = regular Be "arrivare" ;
    See = regular Have "vedere" ** {c = bare Acc} ;
    Help = regular Have "aiutare" ** {c = bare Acc} ;
    Talk = regular Have "parlare" ** {c = {s = "con" ; c = Obl}} ;
    Give = regular Have "donare" ** {c = bare Dat ; d = bare Acc} ;
    Show = regular Have "mostrare" ** {c = bare Dat ; d = bare Acc} ;
    Want = verb Have "volere" "volut" "voglio" "vuoi" "vuole" "vogliamo" "volete" "vogliono" ;
    With = {s = "con" ; c = Obl} ;
    For = {s = "per" ; c = Obl} ;
}
