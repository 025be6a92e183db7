;;; eglot-test.el --- Finish a proof with Eglot  -*- lexical-binding: t -*-

;;; Commentary:

;; Finishes the proof in project/ with Emacs's own commands.  It runs in a copy of that folder.

;;; Code:

(require 'cl-lib)
(require 'eglot)
(require 'ert)

(defun eglot-test-await (expectation condition)
  "Run the editor until CONDITION is true, or fail with EXPECTATION."
  (let ((deadline (+ (float-time) 20)))
    (while (not (funcall condition))
      (when (> (float-time) deadline)
        (ert-fail (list expectation (buffer-string)
                        (mapcar #'flymake-diagnostic-text (flymake-diagnostics)))))
      ;; Eglot sends changes when Emacs is idle, which in batch mode it never is.
      (mapc #'timer-event-handler (copy-sequence timer-idle-list))
      (accept-process-output nil 0.05)))
  (message "ok: %s" expectation))

(defun eglot-test-move-to (text)
  "Put point on the first TEXT of the buffer."
  (goto-char (point-min))
  (search-forward text)
  (goto-char (match-beginning 0)))

(defun eglot-test-flagged-p (text message)
  "Whether the buffer has just one diagnostic, which is on TEXT and has MESSAGE."
  (pcase (flymake-diagnostics)
    (`(,only)
     (and (equal text (buffer-substring (flymake-diagnostic-beg only) (flymake-diagnostic-end only)))
          (string-search message (flymake-diagnostic-text only))))))

(defun eglot-test-choose-cases (_prompt choices &rest _)
  "Stand for the user, and take from CHOICES the action for the missing cases."
  (cl-find "missing case" (all-completions "" choices) :test #'string-search))

(ert-deftest eglot-test-finish-a-proof ()
  (find-file "half.elf")
  ;; `eglot-ensure' connects after the command that opened the file.
  (run-hooks 'post-command-hook)
  (eglot-test-await "a connection" #'eglot-managed-p)
  (flymake-start)
  (eglot-test-await "a coverage error"
                    (lambda () (eglot-test-flagged-p "%total E (half E _)." "1 case missing")))

  (eglot-test-move-to "even N")
  (let (shown)
    (eglot-hover-eldoc-function (lambda (text &rest _) (setq shown text)))
    (eglot-test-await "a hover" (lambda () shown))
    (should (string-search "even : nat -> type" shown))
    (should (string-search "even numbers" shown)))

  (call-interactively #'xref-find-definitions)
  (should (equal (buffer-name) "numbers.elf"))
  (should (looking-at-p "even : "))

  (switch-to-buffer "half.elf")
  (eglot-test-move-to "%total")
  (let ((completing-read-function #'eglot-test-choose-cases)
        (last-nonmenu-event ?\r))
    (call-interactively #'eglot-code-actions))
  (should (string-search "- : half (even/s E) ?H.\n%worlds" (buffer-string)))
  (eglot-test-await "the hole of the missing case" (lambda () (eglot-test-flagged-p "?H" "nat")))

  (eglot-test-move-to "even N")
  (eglot-rename "pair")
  (should (string-search "%{ 𝔼 }% half : pair N -> nat" (buffer-string)))
  (with-current-buffer "numbers.elf"
    (should (string-search "even/s : pair (s (s N)) <- pair N." (buffer-string))))

  ;; Neither file is saved yet, so this holds only if the server reads both buffers.
  (eglot-test-move-to "?H")
  (delete-char 2)
  (insert "(s H) <- half E H")
  (eglot-test-await "no diagnostics" (lambda () (null (flymake-diagnostics))))
  (save-some-buffers t))

;;; eglot-test.el ends here
