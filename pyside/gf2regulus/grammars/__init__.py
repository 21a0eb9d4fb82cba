"""Private. Grammars, trees and meanings as data, with their analyses."""
