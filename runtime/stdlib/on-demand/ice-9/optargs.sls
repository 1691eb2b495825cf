(library (ice-9 optargs)
  (export define* define*-public lambda* let-keywords* let-optional*
          (rename (let-keywords* let-keywords) (let-optional* let-optional)))
  (import (only (schemite internal guile modules) define*-public)
          (schemite internal guile optionals)))
