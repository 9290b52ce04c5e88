import type { ReactNode } from "react";
import { Button, Dialog, Heading, Modal, ModalOverlay } from "react-aria-components";
import { nameOf } from "../files/file-kind.ts";
import { saveFile } from "../files/save.ts";
import { activateTab, closeTab, requestClose } from "../files/tabs.ts";
import { tabOf, useWorkbench } from "../store.ts";
import { FocusEditorAfterwards } from "./focus-afterwards.tsx";

const dismiss = (): void => useWorkbench.setState({ closing: undefined });

export function CloseDialog(): ReactNode {
  const file = useWorkbench((state) => state.closing);
  if (!file) return null;

  const saveAndClose = async (): Promise<void> => {
    dismiss();
    const isSaved = await saveFile(file);
    const tab = tabOf(file);
    if (!tab) return;
    // If more was typed during the save, this asks again.
    if (isSaved) requestClose(tab);
    else activateTab(tab.path);
  };
  return (
    <ModalOverlay className="wb-overlay" isOpen isDismissable onOpenChange={dismiss}>
      <Modal>
        <Dialog className="wb-dialog" role="alertdialog">
          <FocusEditorAfterwards />
          <Heading slot="title">Save your changes to {nameOf(file.path)}?</Heading>
          <p>If you close it without saving, the unsaved edits are lost.</p>
          <div className="wb-actions">
            <Button className="wb-button wb-danger" onPress={() => closeTab(file)}>
              Discard changes
            </Button>
            <span className="wb-spacer" />
            <Button className="wb-button" onPress={dismiss}>
              Cancel
            </Button>
            <Button className="wb-button wb-primary" autoFocus onPress={saveAndClose}>
              Save
            </Button>
          </div>
        </Dialog>
      </Modal>
    </ModalOverlay>
  );
}
