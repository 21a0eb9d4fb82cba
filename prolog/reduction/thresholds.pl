:- module(thresholds,
          [ threshold/2,                % ?Name, ?Number
            exceeds/2                   % +List, +Name
          ]).

/** <module> Where the reduction stops multiplying

Each number trades more rules against more helper categories. None changes the
language.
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

%!  exceeds(+List, +Name) is semidet.
exceeds(List, Name) :- threshold(Name, Most), length(List, Count), Count > Most.
