// A FIX 4.2 client on C++ QuickFIX, with its dictionary's validation on. Arguments: PORT STORE_FOLDER DICTIONARY.
// Each line of input is a request, "TYPE ID ORIGINAL QTY PRICE"; at the end of input it logs out.
// It prints "logon", each application message that passes validation, and each Reject in either direction.
#include <iostream>
#include <sstream>
#include <quickfix/Application.h>
#include <quickfix/FileStore.h>
#include <quickfix/Session.h>
#include <quickfix/SocketInitiator.h>

class Printer : public FIX::NullApplication {
    void onLogon(const FIX::SessionID&) override { std::cout << "logon" << std::endl; }
    void fromApp(const FIX::Message& message, const FIX::SessionID&) noexcept override { std::cout << message << std::endl; }
    void fromAdmin(const FIX::Message& message, const FIX::SessionID&) noexcept override { printReject(message); }
    void toAdmin(FIX::Message& message, const FIX::SessionID&) override { printReject(message); }

    static void printReject(const FIX::Message& message) {
        if (message.getHeader().getField(FIX::FIELD::MsgType) == "3")
            std::cout << message << std::endl;
    }
};

int main(int, char** arguments) {
    std::stringstream text;
    text << "[DEFAULT]\nConnectionType=initiator\nStartTime=00:00:00\nEndTime=00:00:00\nHeartBtInt=30\nReconnectInterval=1\n"
         << "[SESSION]\nBeginString=FIX.4.2\nSenderCompID=FIRM\nTargetCompID=RULEBELL\nSocketConnectHost=127.0.0.1\n"
         << "SocketConnectPort=" << arguments[1] << "\nFileStorePath=" << arguments[2] << "\nDataDictionary=" << arguments[3] << "\n";
    FIX::SessionSettings settings(text);
    FIX::FileStoreFactory store(settings);
    Printer printer;
    FIX::SocketInitiator initiator(printer, store, settings);
    initiator.start();
    for (std::string type, id, original, quantity, price; std::cin >> type >> id >> original >> quantity >> price;) {
        FIX::Message request;
        request.getHeader().setField(FIX::MsgType(type));
        request.setField(FIX::ClOrdID(id));
        request.setField(FIX::Symbol("ABC"));
        request.setField(FIX::Side(FIX::Side_BUY));
        request.setField(FIX::TransactTime());
        if (type == "F" || type == "G")
            request.setField(FIX::OrigClOrdID(original));
        if (type == "D" || type == "G") {
            request.setField(FIX::HandlInst('1'));
            request.setField(FIX::OrdType(FIX::OrdType_LIMIT));
            request.setField(FIX::OrderQty(std::stod(quantity)));
            request.setField(FIX::Price(std::stod(price)));
        }
        FIX::Session::sendToTarget(request, *settings.getSessions().begin());
    }
    initiator.stop();
}
