concrete ErrandGer of Errand = ErrandI with (Syntax = SyntaxGer) ** open Shared in {
  lin
    I = pronoun "ich" "mich" "mir" (Ag (One Masc) P1) ;
    You = pronoun "du" "dich" "dir" (Ag (One Masc) P2) ;
    He = pronoun "er" "ihn" "ihm" (Ag (One Masc) P3) ;
    She = pronoun "sie" "sie" "ihr" (Ag (One Fem) P3) ;
    We = pronoun "wir" "uns" "uns" (Ag Many P1) ;
    They = pronoun "sie" "sie" "ihnen" (Ag Many P3) ;
    Book = noun "Buch" "Bücher" Neut ;
    Letter = noun "Brief" "Briefe" Masc ;
    Child = noun "Kind" "Kinder" Neut ;
    Small = adjective "klein" ;
    New = adjective "neu" ;
    Sleep = regular Have "schlaf" "schläf" "geschlafen" ;
    Arrive = regular Be "komm" "komm" "gekommen" ;
    See = regular Have "seh" "sieh" "gesehen" ** {c = bare Acc} ;
    Help = regular Have "helf" "hilf" "geholfen" ** {c = bare Dat} ;
    Talk = regular Have "sprech" "sprich" "gesprochen" ** {c = preposition "mit" Dat} ;
    Give = regular Have "geb" "gib" "gegeben" ** {c = bare Dat ; d = bare Acc} ;
    Show = regular Have "zeig" "zeig" "gezeigt" ** {c = bare Dat ; d = bare Acc} ;
    Want = verb Have "wollen" "gewollt" "will" "willst" "will" "wollen" "wollt" "wollen" ;
    With = preposition "mit" Dat ;
    For = preposition "für" Acc ;
}
