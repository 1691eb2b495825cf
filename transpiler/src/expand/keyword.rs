//! The forms that the expander knows itself, which are the library `(schemite syntax)`.
//!
//! Common derived forms are here, not in Scheme, so that they expand in linear time, quickly
//! even in an unoptimised procedural macro, and with errors that say what was expected.

macro_rules! keywords {
    ($($variant:ident $name:literal $usage:literal,)*) => {
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum Keyword {
            $($variant,)*
        }

        /// Each keyword with its name, and with its usage unless it is only a part of other forms.
        const KEYWORDS: &[(Keyword, &str, &str)] = &[$((Keyword::$variant, $name, $usage)),*];
    };
}

keywords! {
    Quote "quote" "(quote datum)",
    Quasiquote "quasiquote" "(quasiquote template)",
    Lambda "lambda" "(lambda (name ...) body ...)",
    CaseLambda "case-lambda" "(case-lambda ((name ...) body ...) ...)",
    If "if" "(if test consequent) or (if test consequent alternative)",
    Set "set!" "(set! name expression)",
    Define "define" "(define name expression) or (define (name parameter ...) body ...)",
    DefineSyntax "define-syntax" "(define-syntax name transformer)",
    LetSyntax "let-syntax" "(let-syntax ((name transformer) ...) form ...)",
    LetrecSyntax "letrec-syntax" "(letrec-syntax ((name transformer) ...) form ...)",
    Begin "begin" "(begin expression ...), with at least one expression",
    Let "let" "(let ((name expression) ...) body ...), with an optional name after `let`",
    LetStar "let*" "(let* ((name expression) ...) body ...)",
    Letrec "letrec" "(letrec ((name expression) ...) body ...)",
    LetrecStar "letrec*" "(letrec* ((name expression) ...) body ...)",
    LetValues "let-values" "(let-values (((name ...) expression) ...) body ...)",
    LetStarValues "let*-values" "(let*-values (((name ...) expression) ...) body ...)",
    And "and" "(and expression ...)",
    Or "or" "(or expression ...)",
    Cond "cond" "(cond (test expression ...) ... (else expression ...))",
    Case "case" "(case key ((datum ...) expression ...) ... (else expression ...))",
    When "when" "(when test expression ...)",
    Unless "unless" "(unless test expression ...)",
    Do "do" "(do ((name start step) ...) (test result ...) command ...)",
    SyntaxRules "syntax-rules" "(syntax-rules (literal ...) ((_ . pattern) template) ...)",
    SyntaxCase "syntax-case" "(syntax-case expression (literal ...) (pattern output) ...)",
    Syntax "syntax" "(syntax template)",
    Quasisyntax "quasisyntax" "(quasisyntax template)",
    Include "include" "(include \"file\" ...)",
    IncludeCi "include-ci" "(include-ci \"file\" ...)",
    SyntaxError "syntax-error" "(syntax-error \"message\" form ...)",
    CondExpand "cond-expand" "(cond-expand (requirement form ...) ... (else form ...))",
    Late "%late" "(%late expression)",
    IsDefined "%defined?" "(defined? name)",
    TheEnvironment "%the-environment" "(the-environment)",
    InFrame "%in-frame" "(%in-frame frame expression)",
    Else "else" "",
    Arrow "=>" "",
    Underscore "_" "",
    Ellipsis "..." "",
    Unquote "unquote" "",
    UnquoteSplicing "unquote-splicing" "",
    Unsyntax "unsyntax" "",
    UnsyntaxSplicing "unsyntax-splicing" "",
    Module "module" "(module name (export ...) form ...), where the name may be left out",
    Import "import" "(import library-or-module ...)",
    Export "export" "(export name ...)",
    Alias "alias" "(alias new-name old-name)",
    FluidLetSyntax "fluid-let-syntax" "(fluid-let-syntax ((name transformer) ...) body ...)",
    Meta "meta" "(meta define name expression)",
}

impl Keyword {
    pub fn all() -> impl Iterator<Item = Keyword> {
        KEYWORDS.iter().map(|entry| entry.0)
    }

    pub fn name(self) -> &'static str {
        KEYWORDS[self as usize].1
    }

    /// How the form is written, unless the keyword is only a part of other forms.
    pub fn usage(self) -> Option<&'static str> {
        Some(KEYWORDS[self as usize].2).filter(|usage| !usage.is_empty())
    }
}
