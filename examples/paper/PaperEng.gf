concrete PaperEng of Paper = {
  param Number = Sg | Pl ;
  lincat
    NP = {s : Str ; n : Number} ;
    VP, TV = {s : Number => Str} ;
  lin
    s np vp = {s = np.s ++ vp.s ! np.n} ;
    -- The verb phrase passes its number on to the verb. In Regulus that is one rule with a variable.
    vp tv np = {s = \\n => tv.s ! n ++ np.s} ;
    mary = {s = "Mary" ; n = Sg} ;
    children = {s = "the children" ; n = Pl} ;
    love = {s = table {Sg => "loves" ; Pl => "love"}} ;
    watch = {s = table {Sg => "watches" ; Pl => "watch"}} ;
}
