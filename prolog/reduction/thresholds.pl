:- module(thresholds,
          [ threshold/2,                % ?Name, ?Number
            exceeds/2                   % +List, +Name
          ]).

/** <module> Where the reduction stops multiplying, and where tying stops trying

The reduction's numbers trade more rules against more helper categories, and none
changes the language.
*/

%!  threshold(?Name, ?Number) is nondet.

% Rules for a word that is put together by BIND or pre. Only one rule can spell it.
threshold(word_rules, 256).
% Alternatives that are copied into each place that uses them. More are cheaper called.
threshold(copied_alternatives, 8).
% Rules for one row of a table. A table has many rows, so each may multiply little.
threshold(row_rules, 4).
% Rules for a field together with its result's parameters. A helper for these has no
% words, and is multiplied out again when the empty rules go.
threshold(field_rules, 16).
% Ways to find one parameter, or the whole index of one read, that are written out.
threshold(parameter_alternatives, 64).
% The size of a product past which its consistent combinations are not even counted.
threshold(counted_combinations, 1024).

% Boxes that say when a string makes one read. More give way to one box around them all.
threshold(guards, 48).
% Two fields that vary less than this are cheaper tied whole than split.
threshold(variety_worth_splitting, 4).
% Cells of a table, and words of a category, that are looked at to find where to split.
threshold(compared_cells, 400).
threshold(sampled_functions, 40).
% What a field that grows without bound is guessed to cost, in classes, if it is tied.
threshold(endless_classes, 100).
% Words of a class that is put where it is read. Copies of copies would grow without end.
threshold(inlined_words, 12).
% A recursive field that more functions than this build is not tied to a copy of itself.
threshold(copied_functions, 12).
% Classes of one tie. One value space of Regulus holds that many.
threshold(classes, 250).
% Classes that the lexicon may add to those. They cost a rule each, and so are cheap.
threshold(lexical_classes, 2000).
% Combinations of arguments' states that are tried before the largest ties are given up: about a second.
threshold(tying_steps, 5000).
% A grammar whose classes take no more steps can afford deeper classes or other leads.
threshold(steps_worth_repeating, 200).
% How often a field may then recur in its own class, and how many classes a tie may have.
threshold(deepest_nesting, 8).
threshold(deep_classes, 32).
% Fewer steps are spent once something is loose anyway, as each is about one more rule.
threshold(loose_steps, 400).
% The classes of a coarse tie.
threshold(coarse_classes, 12).

%!  exceeds(+List, +Name) is semidet.
exceeds(List, Name) :- threshold(Name, Most), length(List, Count), Count > Most.
