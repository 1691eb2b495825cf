#lang sicp
(amb 1 2 3)
'between
(amb)
'after
